import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { InputError } from '../common/errors.ts';
import { Status } from '../common/run-error.ts';
import { printable } from '../common/text.ts';
import { defineBootCommand } from './boot.ts';
import { usageMessage } from './boot-line.ts';
import { defineRunCommand } from './run.ts';
import { print, say } from './stdio.ts';

const EXAMPLES = `
Examples:
  c64cpm boot                                   CP/M in the terminal; Ctrl-] opens the menu
  echo DIR | c64cpm boot system.d64             a script through stdin
  c64cpm run hello.com                          one program, as a Unix tool
  c64cpm test tests/                            scripts against their golden transcripts
  c64cpm disk put work.d64 hello.asm            a file onto an image

Exit status: 0 success, 1 a check failed, 2 bad usage or file, 3 CP/M reported a failure,
4 the machine stopped, 5 input ended while a program waited, 124 a limit was reached.`;

const COMMANDS_BY_TYPE: [type: RegExp, command: string][] = [
  [/\.(d64|d71|d81)(\.gz)?$/i, 'boot'],
  [/\.(com|hex)$/i, 'run'],
  [/\.sub$/i, 'boot --script'],
  [/\.(lbr|\w[qzy]\w)$/i, 'unpack'],
];

function packageVersion(): string {
  return JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version;
}

async function defineProgram(firstWord: string | undefined): Promise<Command> {
  const program = new Command('c64cpm')
    .description('A Commodore 64 with the Z80 CP/M cartridge.')
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: print, outputError: () => {} })
    .addHelpText('after', EXAMPLES);
  // Each of the machine's two commands starts sooner without the rest.
  if (firstWord !== 'run') defineBootCommand(program);
  if (firstWord !== 'boot') defineRunCommand(program);
  if (firstWord === 'boot' || firstWord === 'run') return program;
  (await import('./test.ts')).defineTestCommand(program);
  (await import('./disk.ts')).defineDiskCommand(program);
  (await import('./unpack.ts')).defineUnpackCommand(program);
  (await import('./dap.ts')).defineDapCommand(program);
  return program.version(packageVersion());
}

/** A file in the place of the command gets the command that it needs. */
function refuseFile(word: string): void {
  const command = COMMANDS_BY_TYPE.find(([type]) => type.test(word))?.[1];
  if (command === undefined || word.startsWith('-')) return;
  const name = printable(word);
  throw new InputError(`${name} is a file's name, and needs a command before it: c64cpm ${command} ${name}`);
}

/** Parses the process's arguments, and does what they say. */
export async function performCommandLine(): Promise<void> {
  const firstWord = process.argv[2];
  if (firstWord?.includes('.')) refuseFile(firstWord);
  try {
    await (await defineProgram(firstWord)).parseAsync(process.argv, { from: 'node' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0 && error.code !== 'commander.help') say(usageMessage(error));
    process.exitCode = error.exitCode === 0 ? Status.success : Status.badInput;
  }
}
