import { InputError } from '../common/errors.ts';
import { RunError, Status } from '../common/run-error.ts';
import type { Dialogue } from '../session/dialogue.ts';
import { saveScreenshot, screenText } from '../session/screenshot.ts';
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
    private readonly dialogue: Dialogue,
    private readonly settings: ParseSettings & { keepGoing: boolean },
    private readonly events: RunnerEvents,
  ) {}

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
    const { session, loop } = this.dialogue;
    await this.settle();
    let line = 0;
    for (
      let lines: string[] | undefined = script.lines;
      lines;
      lines = script.more && (await loop.wait(script.more()))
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
    if (session.atPrompt) return 'the script ended at the prompt';
    this.place = this.typedPlace;
    throw new RunError(Status.inputEnded, 'the script ended while a program waited for input');
  }

  private async take(step: Step, place: Place): Promise<void> {
    const { dialogue } = this;
    switch (step.kind) {
      case 'line':
        this.typedPlace = place;
        dialogue.sendLine(step.keys);
        try {
          return await this.settle();
        } finally {
          this.events.commandEnded({ line: place.line, text: textOfKeys(step.keys), z80TStates: dialogue.z80TStates });
        }
      case 'keys':
        this.typedPlace = place;
        dialogue.send(step.keys);
        return this.settle();
      case 'insert':
        return dialogue.insert(step.drive, step.path);
      case 'screenshot':
        return saveScreenshot(dialogue.session, step.path);
      case 'boot':
      case 'quit':
        return;
      default: {
        const mismatch = await runCheck(dialogue, step);
        if (mismatch) this.fail({ status: Status.checkFailed, place, ...mismatch });
      }
    }
  }

  private async settle(): Promise<void> {
    const { dialogue } = this;
    try {
      await dialogue.loop.settle();
    } finally {
      // What CP/M reported came before any halt or limit, and so decides the status.
      for (const reason of dialogue.session.takeFailures()) {
        this.fail({ status: Status.cpmFailure, message: `CP/M failed: ${reason}`, place: this.place });
      }
    }
    if (this.settings.keepGoing) await dialogue.dismissBdosError();
  }

  private fail(failure: Failure): void {
    this.failed = true;
    const showsScreen = failure.status !== Status.badInput && failure.status <= Status.limitReached;
    this.events.failed({ ...failure, screen: showsScreen ? screenText(this.dialogue.session) : undefined });
  }
}
