import { InputError } from '../../common/errors.ts';
import { RunError, Status } from '../../common/run-error.ts';
import { type Keystroke, namedKeys } from '../../console/keys.ts';
import { transcriptText } from '../../console/transcript.ts';
import { openMachine } from '../../library/open.ts';
import { runToEnd, startProgram } from '../../library/run/program-run.ts';
import type { Driver } from '../../session/driver.ts';
import { Controller, type Goal, type Stop } from '../engine/controller.ts';
import type { Location } from '../engine/spaces.ts';
import { openTarget, type Target } from '../engine/target.ts';
import { symbolFilesBeside } from '../symbols/read.ts';
import type { DebugLaunch } from './launch.ts';

/** What a goal was set for. */
export type Purpose = 'entry' | 'step' | 'pause';

export interface DebuggeeEvents {
  output(text: string): void;
  note(message: string): void;
  stopped(stop: Stop, purpose: Purpose): void;
}

type Move = { forward: Goal | undefined } | { backward: ((pc: Location) => boolean) | undefined };

const TYPING_HINT = 'The program waits for input: type a line in the debug console.';

/** `<ESC>` and the like name keys, and `^C` a control key. */
function keysOf(text: string): Keystroke[] {
  const controlled = text.replace(/\^([A-Z[^])/g, (_, key) =>
    key === '^' ? key : String.fromCharCode(key.charCodeAt(0) & 0x1f),
  );
  return namedKeys(controlled.replace(/\r?\n/g, '\r'));
}

/** A file that merely has the program's name may be anything, and must not keep it from starting. */
function targetOf(
  { session }: Driver,
  { symbols, launch: { program } }: DebugLaunch,
  note: (message: string) => void,
): Target {
  try {
    return openTarget(session, symbols ?? (program.path ? symbolFilesBeside(program.path) : []), program, note);
  } catch (error) {
    if (symbols || !(error instanceof InputError)) throw error;
    note(error.message);
    return openTarget(session, [], program, note);
  }
}

/** One program on its machine, which runs and stops as an editor asks. */
export class Debuggee {
  private purpose: Purpose = 'entry';
  /** Held back until the program asks, so that the CCP gets none of them. */
  private readonly keys: Keystroke[];
  private typedKeys = 0;
  /** Set while the program is stopped. */
  private resume: ((move: Move) => void) | undefined;
  /** Set while the program waits for a key. */
  private wake: (() => void) | undefined;
  private wantsPause = false;
  private hasHinted = false;

  private constructor(
    private readonly driver: Driver,
    readonly controller: Controller,
    private readonly plan: DebugLaunch,
    private readonly events: DebuggeeEvents,
  ) {
    this.keys = keysOf(plan.input);
    controller.keepsToProgram = true;
    driver.onPause = () => this.paused();
    driver.session.output.listen((bytes, source) => {
      const text = source === 'program' ? transcriptText(bytes) : '';
      if (text !== '') events.output(text);
    });
  }

  /** Boots, and leaves the program's command waiting to be typed. */
  static async open(plan: DebugLaunch, events: DebuggeeEvents): Promise<Debuggee> {
    const { launch } = plan;
    const driver = await openMachine({ ...launch.options, onWarning: events.note, onPrint: events.output });
    try {
      const target = targetOf(driver, plan, events.note);
      await startProgram(driver, launch);
      return new Debuggee(driver, new Controller(target), plan, events);
    } catch (error) {
      await driver.close();
      throw error;
    }
  }

  get isStopped(): boolean {
    return this.resume !== undefined;
  }

  /** Resolves when the program has ended and its files are saved. Throws as `c64cpm run` would fail. */
  async run(): Promise<void> {
    this.controller.goal = ({ startsProgram }) => startsProgram;
    try {
      await runToEnd(this.driver, () => this.giveKey());
    } finally {
      this.controller.close();
      await this.driver.close();
    }
  }

  /** Makes `run` end. */
  end(): void {
    this.driver.deadline.interrupt(new RunError(Status.success, 'the editor ended the program'));
  }

  move(move: Move): void {
    const { resume } = this;
    if (!resume) throw new InputError('the program is not stopped');
    this.resume = undefined;
    this.purpose = 'step';
    resume(move);
  }

  pause(): void {
    if (this.isStopped) return;
    this.wantsPause = true;
    if (this.purpose !== 'entry') this.controller.goal = () => true;
    this.wake?.();
  }

  type(text: string): void {
    for (const key of keysOf(text)) this.keys.push(key);
    this.wake?.();
  }

  private async giveKey(): Promise<boolean> {
    if (this.typedKeys < this.keys.length) this.driver.session.type([this.keys[this.typedKeys++]]);
    else if (this.wantsPause) await this.paused();
    else {
      if (!this.hasHinted) this.events.note(TYPING_HINT);
      this.hasHinted = true;
      await this.driver.wait(new Promise<void>((resolve) => (this.wake = resolve)));
    }
    return true;
  }

  /** Resolves when the machine is to run on. */
  private async paused(): Promise<void> {
    const { controller, driver, events, plan } = this;
    if (this.purpose === 'entry') {
      controller.history.forget();
      if (plan.stopOnEntry) controller.stop = { kind: 'goal' };
      else if (controller.stop?.kind === 'goal' && !this.wantsPause) {
        this.purpose = 'step';
        return;
      }
    }
    for (;;) {
      const moved = new Promise<Move>((resolve) => (this.resume = resolve));
      events.stopped(controller.stop ?? { kind: 'goal' }, this.wantsPause ? 'pause' : this.purpose);
      this.wantsPause = false;
      const move = await driver.wait(moved);
      if ('backward' in move) controller.rewind(move.backward);
      else if (!controller.proceed(move.forward)) return;
    }
  }
}
