import { RunError, Status } from '../common/run-error.ts';
import type { Session } from './session.ts';

/** About a millisecond of the host's. Conditions are tested at multiples of it, which no host timing can move. */
const SLICE_CYCLES = 1 << 20;
const PACED_SLICE_SECONDS = 0.02;
/** How long signals, timers and other machines may be kept waiting. */
const TURN_MS = 15;
const SAVE_INTERVAL_MS = 100;
/** A paced run that has fallen further behind than this does not race to catch up. */
const MOST_LAG_MS = 250;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

function now(): number {
  return process.uptime() * 1000;
}

/** Runs a session in host time: paces it, saves its disks as it goes, and keeps to the timeout. */
export class RunLoop {
  /** Emulated seconds for each host second. */
  speed: number;
  /** Called when a debugger has stopped the machine. The run goes on when it resolves. */
  onPause: () => Promise<void> = async () => {};
  private deadlineMs = Infinity;
  private lastTurnMs = now();
  private lastSaveMs = now();
  private dueMs = now();
  private interruption: Error | undefined;
  private wake: () => void = () => {};

  constructor(private readonly session: Session) {
    const { speed = 'max' } = session.options;
    this.speed = speed === 'max' ? Infinity : speed === 'real' ? 1 : speed;
    this.restartTimeout();
  }

  get remainingMs(): number {
    return this.deadlineMs - now();
  }

  restartTimeout(): void {
    this.deadlineMs = now() + (this.session.options.timeout ?? Infinity) * 1000;
  }

  /** Makes whatever is running or waiting, and every later run, throw `error`. */
  interrupt(error: Error): void {
    this.interruption = error;
    this.wake();
  }

  /** Runs until the guest waits with nothing left to type, or `isDone`. */
  async settle(isDone?: () => boolean): Promise<void> {
    const { session } = this;
    const { machine } = session;
    for (;;) {
      this.checkLimits();
      const startCycles = machine.elapsedCycles;
      const toSliceEnd = SLICE_CYCLES - (startCycles % SLICE_CYCLES);
      const outcome = session.advance(
        Math.min(toSliceEnd, Math.ceil(PACED_SLICE_SECONDS * this.speed * machine.cyclesPerSecond)),
      );
      const ranCycles = machine.elapsedCycles - startCycles;
      const turn = this.turnAfter(ranCycles);
      if (turn) await turn;
      if (outcome === 'paused') await this.onPause();
      if (outcome === 'waiting' || (ranCycles >= toSliceEnd && isDone?.())) return;
    }
  }

  /** Waits for something outside the machine, such as the next line of a pipe, within the timeout. */
  async wait<Value>(promise: Promise<Value>): Promise<Value> {
    this.session.drives.flush();
    let timer: NodeJS.Timeout | undefined;
    try {
      for (;;) {
        this.checkLimits();
        const woken = new Promise<undefined>((resolve) => {
          this.wake = () => resolve(undefined);
          if (this.deadlineMs < Infinity) timer = setTimeout(this.wake, Math.min(this.remainingMs, LONGEST_TIMER_MS));
        });
        const settled = await Promise.race([promise.then((value) => ({ value })), woken]);
        if (settled) return settled.value;
      }
    } finally {
      clearTimeout(timer);
    }
  }

  /** Lets signals in and tests the timeout, in the middle of long work that is not the guest's. */
  async pause(doing: string): Promise<void> {
    await new Promise((resolve) => setImmediate(resolve));
    this.checkLimits(doing);
  }

  private checkLimits(doing?: string): void {
    if (this.interruption) throw this.interruption;
    if (now() < this.deadlineMs) return;
    const { options, position } = this.session;
    throw new RunError(Status.limitReached, `the timeout of ${options.timeout} s was reached; ${doing ?? position}`);
  }

  /** Gives the event loop its turn when that is due, and for longer if the machine is ahead of its pace. */
  private turnAfter(cycles: number): Promise<unknown> | undefined {
    const time = now();
    if (time - this.lastSaveMs >= SAVE_INTERVAL_MS) {
      this.session.drives.flush();
      this.lastSaveMs = now();
    }
    this.dueMs =
      Math.max(this.dueMs, time - MOST_LAG_MS) + (cycles / this.session.machine.cyclesPerSecond / this.speed) * 1000;
    const aheadMs = Math.min(this.dueMs - time, this.remainingMs);
    if (aheadMs < 1 && time - this.lastTurnMs < TURN_MS) return undefined;
    this.lastTurnMs = time;
    return new Promise((resolve) => (aheadMs < 1 ? setImmediate(resolve) : setTimeout(resolve, aheadMs)));
  }
}
