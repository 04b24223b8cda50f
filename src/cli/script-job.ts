import { ScriptRunner } from '../script/runner.ts';
import type { Script } from '../script/script.ts';
import { validateScript } from '../script/validation.ts';
import type { Driver } from '../session/driver.ts';
import { withBootLine } from './boot-line.ts';
import type { Job } from './job.ts';
import type { Settings } from './options.ts';

/** Builds the job's machine and runs a script on it. `started` gets the machine before it runs. */
export async function performScript(
  job: Job,
  script: Script,
  started: (driver: Driver) => void | Promise<void>,
  defaults: Settings = {},
): Promise<string | undefined> {
  job.settings = { ...defaults, ...withBootLine(job.settings, script) };
  const { param: parameters = [], raw = false, keepGoing = false } = job.settings;
  const settings = { folder: script.folder, parameters, raw, keepGoing, handsOver: job.settings.interactive === true };
  job.files = { inputs: [script.path], commands: [...parameters, ...script.lines] };
  const { inputs, screenshots } = validateScript(script, settings);
  job.files.inputs?.push(...inputs);
  job.files.outputs = screenshots.map((path) => ({ option: ';@screenshot', path, holds: 'transcript' }));
  const driver = await job.start();
  if (!settings.handsOver) job.printOutput(driver, ['loader', 'system', 'program']);
  await started(driver);
  const runner = new ScriptRunner(driver, settings, {
    failed: (failure) => job.fail(failure),
    commandEnded: (command) => job.record(command),
    linesEnded: () => (job.settings.monitor ? job.debugging?.scriptEnded() : undefined),
  });
  return runner.run(script);
}
