import type { Command } from 'commander';
import { addMachineOptions, addProgramOptions, settingsOf } from './options.ts';
import { runProgram } from './run/run-program.ts';

const EXAMPLES = `
Options stand before the program. Stdin is the program's keyboard.

Examples:
  c64cpm run asm hello                          a bundled utility, on hello.asm in this folder
  echo 'PRINT 6*7' | c64cpm run mbasic.com
  c64cpm run --terminal adm3a ws.com letter.txt
  c64cpm run --memory 60 --path ~/aztec cc hello.c   a compiler that needs more than 48K`;

export function defineRunCommand(program: Command): void {
  const command = program
    .command('run')
    .summary('run one .COM file, with the current folder as its drive')
    .description('Run one .COM file of the host, with the current folder as drive A, and print only its output.')
    .argument('<program>', 'a .COM or .HEX file, a bundled utility, or X:NAME on a drive')
    .argument('[arguments...]', "the program's command line")
    .passThroughOptions()
    .addHelpText('after', EXAMPLES);
  addMachineOptions(addProgramOptions(command)).action(async (name: string, words: string[]) => {
    process.exitCode = await runProgram(name, words, settingsOf(command));
  });
}
