import { parsePattern, requireFindable } from '../../common/pattern.ts';
import { LiveText } from '../../console/live-text.ts';
import { filterFrom, filterText, keyboardFrom } from '../../library/run/input.ts';
import { type Launch, planLaunch, withRealName } from '../../library/run/launch.ts';
import { failingOn, type KeySource, runToEnd, startProgram } from '../../library/run/program-run.ts';
import type { Driver } from '../../session/driver.ts';
import { screenText } from '../../session/output/screen-text.ts';
import { ConsoleJob } from '../console-job.ts';
import type { Settings } from '../options.ts';
import { isTerminal, print, STDIN, STDOUT, stdinBytes } from '../stdio.ts';

/** The screen without what CP/M itself has shown before and after the program. */
function programsScreen({ session }: Driver, launch: Launch): string {
  const rows = screenText(session).split('\n');
  if (session.atPrompt) rows.pop();
  const command = withRealName(`A>${launch.typedName}`, launch);
  return rows
    .slice(rows.findIndex((row) => row.startsWith(command)) + 1)
    .join('\n')
    .trimEnd();
}

async function keysFor(job: ConsoleJob, driver: Driver, filtered: Uint8Array | undefined): Promise<KeySource> {
  const monitor = job.settings.monitor ? job.debugging : undefined;
  if (filtered) return filterFrom(filtered, driver);
  if (monitor) return () => monitor.programWaits();
  return (await isTerminal(STDIN))
    ? (await import('./keyboard.ts')).terminalKeyboard(driver)
    : keyboardFrom(stdinBytes(), driver);
}

async function runFullScreen(job: ConsoleJob, driver: Driver, launch: Launch): Promise<void> {
  try {
    await job.runInTerminal(driver, () => driver.session.atPrompt);
  } finally {
    // The terminal has gone back to what it showed before.
    const screen = programsScreen(driver, launch);
    if (screen !== '') print(`${screen}\n`);
  }
  for (const reason of driver.session.takeFailures()) driver.onFailure(reason);
}

async function runLaunch(job: ConsoleJob, driver: Driver, launch: Launch, filtered?: Uint8Array): Promise<void> {
  const { terminal = 'c64' } = job.settings;
  const toTerminal = await isTerminal(STDOUT);
  if (toTerminal && terminal !== 'c64' && !filtered && (await isTerminal(STDIN)))
    return runFullScreen(job, driver, launch);
  const live = toTerminal ? new LiveText() : undefined;
  job.screenFilter = (text) => withRealName(text, launch);
  job.printOutput(driver, ['program'], live && ((bytes) => live.convert(bytes)));
  try {
    await runToEnd(driver, await keysFor(job, driver, filtered));
  } finally {
    if (live?.ending) print(live.ending);
  }
}

export async function runProgram(program: string, words: string[], settings: Settings): Promise<number> {
  const job = new ConsoleJob(settings, await isTerminal(STDOUT));
  job.files = { inputs: [program], commands: [[program, ...words].join(' ')] };
  return job.performOnConsole(async () => {
    const patterns = (settings.failOn ?? []).map((text) => requireFindable(parsePattern(text)));
    const launch = await planLaunch(program, words, settings);
    job.program = launch.program;
    job.files.inputs?.push(launch.program.path);
    const filtered = settings.filter ? await filterText(stdinBytes(), (message) => job.warn(message)) : undefined;
    const serialIn = settings.serial === undefined ? filtered : undefined;
    const driver = await job.start({ serialIn, ...launch.options });
    job.stopOnSignal(driver);
    await startProgram(driver, launch);
    if (settings.monitor) job.debugging?.stopAtProgram();
    try {
      await failingOn(patterns, driver, () => runLaunch(job, driver, launch, filtered));
      return 'the program ended';
    } finally {
      job.record({ line: 1, text: launch.text, z80TStates: driver.z80TStates });
    }
  });
}
