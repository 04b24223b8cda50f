import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { InputError } from '../common/errors.ts';
import { Status } from '../common/run-error.ts';
import { printable } from '../common/text.ts';
import { failureOf, headline } from '../script/failure.ts';
import { defineBootCommand } from './boot.ts';
import { usageMessage } from './boot-line.ts';
import { defineRunCommand } from './run.ts';
// Most runs need it, so it belongs in the bundle's first part.
import './run/run-program.ts';
import { optimiseLater } from './start/flags.ts';
import type { Startup } from './start/loader.ts';
import { loadMachineCode } from './start/machine-code.ts';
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
function refuseFile(word: string = ''): void {
  const command = COMMANDS_BY_TYPE.find(([type]) => type.test(word))?.[1];
  if (command === undefined || word.startsWith('-')) return;
  const name = printable(word);
  throw new InputError(`${name} is a file's name, and needs a command before it: c64cpm ${command} ${name}`);
}

function statusOf(error: unknown): number {
  if (error instanceof CommanderError) {
    if (error.exitCode !== 0 && error.code !== 'commander.help') say(usageMessage(error));
    return error.exitCode === 0 ? Status.success : Status.badInput;
  }
  const failure = failureOf(error);
  if (failure.status !== Status.success) say(headline(failure));
  return failure.status;
}

export async function start(startup: Startup): Promise<void> {
  const firstWord = process.argv[2];
  if (['boot', 'run', 'test', 'dap'].includes(firstWord)) loadMachineCode(startup, true);
  // The workers of `test` find their caches only under V8's own flags.
  if (firstWord === 'boot' || firstWord === 'run') optimiseLater();
  try {
    refuseFile(firstWord);
    await (await defineProgram(firstWord)).parseAsync(process.argv, { from: 'node' });
  } catch (error) {
    process.exitCode = statusOf(error);
  }
  // An open stdin must not keep a finished run alive.
  process.exit();
}
