import { Status } from '../common/run-error.ts';
import { failureOf, headline } from '../script/failure.ts';
import { runProgram } from './run/run-program.ts';
import { optimiseLater } from './start/flags.ts';
import type { Startup } from './start/loader.ts';
import { loadMachineCode } from './start/machine-code.ts';
import { say } from './stdio.ts';

/** All that follows the program is its own, so a `run` with no option before it needs no parser. */
async function perform([command, program, ...words]: string[]): Promise<void> {
  if (command === 'run' && program && !program.startsWith('-'))
    process.exitCode = await runProgram(program, words, { drives: {} });
  else await (await import('./commands.ts')).performCommandLine();
}

export async function start(startup: Startup): Promise<void> {
  const words = process.argv.slice(2);
  const [command] = words;
  if (['boot', 'run', 'test', 'dap'].includes(command)) loadMachineCode(startup, true);
  // The workers of `test` find their caches only under V8's own flags.
  if (command === 'boot' || command === 'run') optimiseLater();
  try {
    await perform(words);
  } catch (error) {
    const failure = failureOf(error);
    if (failure.status !== Status.success) say(headline(failure));
    process.exitCode = failure.status;
  }
  // An open stdin must not keep a finished run alive.
  process.exit();
}
