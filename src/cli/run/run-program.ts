import { liveText } from '../../console/transcript.ts';
import { oneKeyFrom, planLaunch, runToEnd, startProgram } from '../../library/run/launch.ts';
import type { Driver } from '../../session/driver.ts';
import { ConsoleJob } from '../console-job.ts';
import type { Settings } from '../options.ts';
import { isTerminal, STDIN, STDOUT } from '../stdio.ts';
import { pipedKeys, terminalKeys } from './keyboard.ts';

export async function runProgram(program: string, words: string[], settings: Settings): Promise<number> {
  const [fromTerminal, toTerminal] = [await isTerminal(STDIN), await isTerminal(STDOUT)];
  const job = new ConsoleJob(settings, toTerminal);

  return job.performOnConsole(async () => {
    const launch = planLaunch(program, words, settings);
    job.program = launch.program;
    let driver: Driver | undefined;
    const start = async (): Promise<Driver> => {
      const started = await job.start(launch.options);
      job.stopOnSignal(started);
      await startProgram(started, launch);
      if (settings.monitor) job.debugging?.stopAtProgram();
      driver = started;
      return started;
    };
    try {
      if (fromTerminal && toTerminal && (settings.terminal ?? 'c64') !== 'c64') {
        const ended = await job.runInTerminal(start, ({ session }) => session.atPrompt);
        for (const reason of ended.session.takeFailures()) ended.onFailure(reason);
      } else {
        const started = await start();
        job.printOutput(started, ['program'], toTerminal ? liveText : undefined);
        const monitor = settings.monitor ? job.debugging : undefined;
        const keys = fromTerminal ? terminalKeys(started) : pipedKeys();
        await runToEnd(started, monitor ? () => monitor.programWaits() : oneKeyFrom(keys, started));
      }
      return 'the program ended';
    } finally {
      if (driver) job.record({ line: 1, text: launch.text, z80TStates: driver.z80TStates });
    }
  });
}
