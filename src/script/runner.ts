import { InputError } from '../common/errors.ts';
import { RunError, Status } from '../common/run-error.ts';
import { checkOutputs } from '../host/output-file.ts';
import { saveScreenshot } from '../library/screenshot.ts';
import type { Driver } from '../session/driver.ts';
import { screenText } from '../session/output/screen-text.ts';
import { missedText, runCheck } from './checks.ts';
import { type Failure, failureOf, type ScriptLine } from './failure.ts';
import { beforeClosingMark } from './lines.ts';
import { type Check, isTimed, type ParseSettings, type Step } from './parser.ts';
import type { Script } from './script.ts';
import { textOfKeys } from './substitution.ts';
import { parseAt } from './validation.ts';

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

export interface RunnerSettings extends ParseSettings {
  keepGoing: boolean;
  /** A person takes over at the end, so the script may end anywhere. */
  handsOver: boolean;
}

/**
 * Takes a machine through a script. Each step begins with the guest waiting for a key, but for those that go by the
 * clock: the line before one of these is only typed.
 */
export class ScriptRunner {
  private scriptLine: ScriptLine | undefined;
  /** The line that the guest is still busy with, or has last answered. */
  private typedLine: ScriptLine | undefined;
  private unrecorded: Omit<CommandRecord, 'z80TStates'> | undefined;
  /** The last step has left the machine at a time of the script's choosing. */
  private isMidway = false;
  private failed = false;

  constructor(
    private readonly driver: Driver,
    private readonly settings: RunnerSettings,
    private readonly events: RunnerEvents,
  ) {
    driver.onFailure = (reason) =>
      this.fail({ status: Status.cpmFailure, message: `CP/M failed: ${reason}`, scriptLine: this.typedLine });
  }

  /** Returns how the script ended, unless it failed. */
  async run(script: Script): Promise<string | undefined> {
    try {
      const ending = await this.runLines(script);
      return this.failed ? undefined : ending;
    } catch (error) {
      this.fail(failureOf(error, this.scriptLine));
      return undefined;
    } finally {
      this.record();
    }
  }

  private get mustStop(): boolean {
    return this.failed && !this.settings.keepGoing;
  }

  private async runLines(script: Script): Promise<string | undefined> {
    const { driver, settings } = this;
    // A snapshot may hold a game that never waits.
    if (driver.session.watchdog.booting || !isTimed(script.lines[0], settings)) await this.settle();
    let line = 0;
    let lines: string[] | undefined = script.lines;
    while (lines) {
      for (const [index, whole] of lines.entries()) {
        if (this.mustStop) return undefined;
        const cut = beforeClosingMark(whole, driver.session.atPrompt);
        if (cut?.trim() === '') return this.end();
        this.scriptLine = { script: script.name, line: ++line, text: cut ?? whole };
        const step = parseAt(this.scriptLine, settings);
        if (lines !== script.lines) this.refuseLateStep(step, index);
        if (step.kind === 'quit') return 'the script quit';
        await this.take(step, this.scriptLine);
        const isLast = cut !== undefined || (index === lines.length - 1 && !script.more);
        const isOnlyTyped = isLast ? settings.handsOver : isTimed(lines[index + 1], settings);
        if ('keys' in step && !this.mustStop) await (isOnlyTyped ? this.finishTyping(step) : this.settle());
        if (cut !== undefined) return this.end();
      }
      lines = this.mustStop ? undefined : script.more && (await driver.wait(script.more()));
    }
    return this.end();
  }

  private async end(): Promise<string | undefined> {
    if (this.mustStop) return undefined;
    if (this.settings.handsOver) return 'the script handed over';
    await this.events.linesEnded?.();
    await this.settle();
    if (this.driver.session.atPrompt) return 'the script ended at the prompt';
    this.scriptLine = this.typedLine;
    throw new RunError(Status.inputEnded, 'the script ended while a program waited for input');
  }

  /** What a slow pipe brings must not act otherwise than it would in a file. */
  private refuseLateStep({ kind }: Step, index: number): void {
    const followsTyping = index === 0 && this.typedLine?.line === (this.scriptLine?.line ?? 0) - 1;
    if (kind === 'boot') {
      throw new InputError(';@boot came after the machine had started: the pipe was silent for a second; use --script');
    }
    if (followsTyping && isTimed(this.scriptLine?.text, this.settings)) {
      throw new InputError(`;@${kind} came after the line before it had run to its end: send the two together`);
    }
  }

  private async take(step: Step, scriptLine: ScriptLine): Promise<void> {
    const { driver } = this;
    switch (step.kind) {
      case 'line':
      case 'keys':
        if (this.isMidway) await this.settle();
        if (this.mustStop) return;
        this.typedLine = scriptLine;
        if (step.kind === 'keys') return driver.send(step.keys);
        driver.sendLine(step.keys);
        this.unrecorded = { line: scriptLine.line, text: textOfKeys(step.keys) };
        return;
      case 'press':
        this.record();
        this.typedLine = scriptLine;
        return driver.sendAtOnce(step.keys);
      case 'wait':
        this.isMidway = true;
        return driver.runFor(step.seconds);
      case 'until':
        this.isMidway = true;
        if (await driver.runUntil(step.pattern, { onScreen: true, promptly: true })) return;
        return this.fail({ status: Status.checkFailed, scriptLine, ...missedText(driver, step.pattern) });
      case 'insert':
        if (this.isMidway) await this.settle();
        return driver.insert(step.drive, step.path);
      case 'screenshot':
        checkOutputs([{ option: ';@screenshot', path: step.path, holds: 'transcript' }]);
        return saveScreenshot(driver.session, step.path);
      case 'boot':
      case 'quit':
        return;
      default:
        return this.check(step, scriptLine);
    }
  }

  private async check(check: Check, scriptLine: ScriptLine): Promise<void> {
    if (this.isMidway) {
      // A game may never wait, and need not if the text is there already.
      const looksForText = check.kind === 'expect' || check.kind === 'expect-screen';
      if (looksForText && !(await runCheck(this.driver, check))) return;
      await this.settle();
      if (this.mustStop) return;
    }
    const mismatch = await runCheck(this.driver, check);
    if (mismatch) this.fail({ status: Status.checkFailed, scriptLine, ...mismatch });
  }

  private async finishTyping({ kind }: Step): Promise<void> {
    this.isMidway = true;
    if (kind !== 'press') await this.driver.finishTyping();
  }

  private async settle(): Promise<void> {
    await this.driver.settle();
    this.isMidway = false;
    if (this.settings.keepGoing) await this.driver.dismissBdosError();
    this.record();
  }

  private record(): void {
    if (this.unrecorded) this.events.commandEnded({ ...this.unrecorded, z80TStates: this.driver.z80TStates });
    this.unrecorded = undefined;
  }

  private fail(failure: Failure): void {
    this.failed = true;
    const showsScreen = failure.status !== Status.badInput && failure.status <= Status.limitReached;
    this.events.failed({ ...failure, screen: showsScreen ? screenText(this.driver.session) : undefined });
  }
}
