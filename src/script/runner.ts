import { InputError } from '../common/errors.ts';
import { RunError, Status } from '../common/run-error.ts';
import { saveScreenshot } from '../library/screenshot.ts';
import type { Driver } from '../session/driver.ts';
import { screenText } from '../session/output/screen-text.ts';
import { runCheck } from './checks.ts';
import { type Failure, failureOf, LineError, type Place } from './failure.ts';
import { type ParseSettings, parseLine, type Step } from './parser.ts';
import type { Script } from './script.ts';
import { textOfKeys } from './substitution.ts';

export interface CommandRecord {
  line: number;
  text: string;
  z80TStates: number;
}

export interface RunnerEvents {
  failed(failure: Failure): void;
  commandEnded(command: CommandRecord): void;
  /** A monitor may go on with the machine before the ending is judged. */
  linesEnded?(): Promise<void> | undefined;
}

function parseAt(place: Place, settings: ParseSettings): Step {
  try {
    return parseLine(place.text, place.line, settings);
  } catch (error) {
    throw error instanceof InputError ? new LineError(error.message, place) : error;
  }
}

/** Throws for the first line that is wrong. The steps are not kept, as they are many times the script's size. */
export function validateScript({ name, lines }: Script, settings: ParseSettings): void {
  for (const [index, text] of lines.entries()) parseAt({ script: name, line: index + 1, text }, settings);
}

/** Takes a machine through a script. Between two steps the guest always waits for a key. */
export class ScriptRunner {
  private place: Place | undefined;
  /** The line that the guest is still busy with, or has last answered. */
  private typedPlace: Place | undefined;
  private failed = false;

  constructor(
    private readonly driver: Driver,
    private readonly settings: ParseSettings & { keepGoing: boolean },
    private readonly events: RunnerEvents,
  ) {
    driver.onFailure = (reason) =>
      this.fail({ status: Status.cpmFailure, message: `CP/M failed: ${reason}`, place: this.place });
  }

  /** Returns how the script ended, unless it failed. */
  async run(script: Script): Promise<string | undefined> {
    try {
      const ending = await this.runLines(script);
      return this.failed ? undefined : ending;
    } catch (error) {
      this.fail(failureOf(error, this.place));
      return undefined;
    }
  }

  private get mustStop(): boolean {
    return this.failed && !this.settings.keepGoing;
  }

  private async runLines(script: Script): Promise<string | undefined> {
    const { driver } = this;
    await this.settle();
    let line = 0;
    for (
      let lines: string[] | undefined = script.lines;
      lines;
      lines = script.more && (await driver.wait(script.more()))
    ) {
      for (const text of lines) {
        if (this.mustStop) return undefined;
        this.place = { script: script.name, line: ++line, text };
        const step = parseAt(this.place, this.settings);
        if (step.kind === 'quit') return 'the script quit';
        if (step.kind === 'boot' && lines !== script.lines) {
          throw new InputError(
            ';@boot came after the machine had started: the pipe was silent for a second; use --script',
          );
        }
        await this.take(step, this.place);
      }
      if (this.mustStop) return undefined;
    }
    await this.events.linesEnded?.();
    await this.settle();
    if (driver.session.atPrompt) return 'the script ended at the prompt';
    this.place = this.typedPlace;
    throw new RunError(Status.inputEnded, 'the script ended while a program waited for input');
  }

  private async take(step: Step, place: Place): Promise<void> {
    const { driver } = this;
    switch (step.kind) {
      case 'line':
        this.typedPlace = place;
        driver.sendLine(step.keys);
        try {
          return await this.settle();
        } finally {
          this.events.commandEnded({ line: place.line, text: textOfKeys(step.keys), z80TStates: driver.z80TStates });
        }
      case 'keys':
        this.typedPlace = place;
        driver.send(step.keys);
        return this.settle();
      case 'insert':
        return driver.insert(step.drive, step.path);
      case 'screenshot':
        return saveScreenshot(driver.session, step.path);
      case 'boot':
      case 'quit':
        return;
      default: {
        const mismatch = await runCheck(driver, step);
        if (mismatch) this.fail({ status: Status.checkFailed, place, ...mismatch });
      }
    }
  }

  private async settle(): Promise<void> {
    const { driver } = this;
    await driver.settle();
    if (this.settings.keepGoing) await driver.dismissBdosError();
  }

  private fail(failure: Failure): void {
    this.failed = true;
    const showsScreen = failure.status !== Status.badInput && failure.status <= Status.limitReached;
    this.events.failed({ ...failure, screen: showsScreen ? screenText(this.driver.session) : undefined });
  }
}
