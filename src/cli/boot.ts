import type { Command } from 'commander';
import { InputError } from '../common/errors.ts';
import { type Script, scriptOfCommands, scriptOfFile, scriptOfPipe } from '../script/script.ts';
import { ConsoleJob } from './console-job.ts';
import { addBootArguments, type Settings, settingsOf } from './options.ts';
import { performScript } from './script-job.ts';
import { isTerminal, STDIN, STDOUT, stdinBytes } from './stdio.ts';

const EXAMPLES = `
Examples:
  c64cpm boot                                   the bundled system, in the terminal
  c64cpm boot system.d64 --drive B=work         Commodore's disk, with a folder as B:
  printf 'ASM HELLO\\nLOAD HELLO\\nHELLO\\n' | c64cpm boot
  c64cpm boot --script build.sub --param HELLO --report report.json`;

async function readScript({ script, command, monitor }: Settings): Promise<Script> {
  if (command) return scriptOfCommands(command);
  if (script !== undefined && script !== '-') return scriptOfFile(script);
  // The monitor has stdin for itself.
  return monitor ? scriptOfCommands([]) : scriptOfPipe(stdinBytes());
}

async function boot(settings: Settings): Promise<number> {
  const onTerminal = await isTerminal(STDOUT);
  const job = new ConsoleJob(settings, onTerminal);
  const hasScript = settings.script !== undefined || settings.command !== undefined;
  const hasPerson = onTerminal && (!hasScript || settings.interactive === true) && (await isTerminal(STDIN));
  return job.performOnConsole(async () => {
    if (settings.interactive && !hasPerson) {
      throw new InputError('--interactive needs a terminal as stdin and stdout, and its script in --script or -c');
    }
    if (hasPerson) job.holdWarnings();
    let driver = hasPerson && !hasScript ? await job.start() : undefined;
    if (!driver) {
      const ending = await performScript(job, await readScript(settings), async (started) => {
        driver = started;
        job.stopOnSignal(started);
        if (settings.monitor && !hasPerson) await started.onPause();
      });
      if (!hasPerson || !driver || (job.hasFailed && !job.settings.keepGoing)) return ending;
    }
    await job.runInTerminal(driver);
    return 'the user quit';
  });
}

export function defineBootCommand(program: Command): void {
  const command = program
    .command('boot')
    .summary('start the machine')
    .description('Start the machine: full-screen on a terminal, otherwise to run a script and print its transcript.')
    .addHelpText('after', EXAMPLES);
  addBootArguments(command).action(async () => {
    process.exitCode = await boot(settingsOf(command, command.args));
  });
}
