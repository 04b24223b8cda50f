import { RunError, Status } from '../common/run-error.ts';
import { shortened } from '../common/text.ts';
import type { HostClock } from './host-clock.ts';
import type { Session } from './session.ts';

const FIRST_SEARCH_MS = 250;
const SHOWN_PATTERN_LENGTH = 200;

/** The timeout and interruptions of a run. All that waits in host time waits here, so that either can end it. */
export class Deadline {
  private endMs = Infinity;
  private interruption: Error | undefined;
  private readonly waiters = new Set<() => void>();

  constructor(
    private readonly session: Session,
    private readonly clock: HostClock,
  ) {
    this.restart();
  }

  restart(): void {
    this.endMs = this.clock.nowMs() + (this.session.options.timeout ?? Infinity) * 1000;
  }

  /** Makes whatever is running or waiting, and every later run, throw `error`. */
  interrupt(error: Error): void {
    this.interruption = error;
    for (const wake of this.waiters) wake();
  }

  /** `doing` says what took the time, if it was not the guest. */
  check(doing?: string): void {
    if (this.interruption) throw this.interruption;
    if (this.endMs === Infinity || this.remainingMs > 0) return;
    const { options, position } = this.session;
    throw new RunError(Status.limitReached, `the timeout of ${options.timeout} s was reached; ${doing ?? position}`);
  }

  /** Gives the host its turn. */
  sleep(ms: number): Promise<void> {
    return new Promise((resolve) => this.clock.setAlarm(Math.min(ms, this.remainingMs), resolve));
  }

  /** Waits for something outside the machine, such as the next line of a pipe. */
  async wait<Value>(promise: Promise<Value>): Promise<Value> {
    const settled = promise.then((value) => ({ value }));
    // If the deadline comes first, nobody is left to hear of a failure.
    settled.catch(() => {});
    for (;;) {
      this.check();
      let wake = (): void => {};
      const woken = new Promise<undefined>((resolve) => {
        wake = () => resolve(undefined);
      });
      const cancelAlarm = this.endMs < Infinity ? this.clock.setAlarm(this.remainingMs, wake) : undefined;
      this.waiters.add(wake);
      try {
        const first = await Promise.race([settled, woken]);
        if (first) return first.value;
      } finally {
        this.waiters.delete(wake);
        cancelAlarm?.();
      }
    }
  }

  /** Whether `text` holds `pattern`. A regular expression may backtrack for ever. */
  async holds(text: string, pattern: string | RegExp): Promise<boolean> {
    if (typeof pattern === 'string') return text.includes(pattern);
    for (let tryMs = FIRST_SEARCH_MS; ; tryMs *= 2) {
      const isFound = this.clock.search(text, pattern, Math.min(tryMs, this.remainingMs));
      if (isFound !== undefined) return isFound;
      await this.sleep(0);
      this.check(`a regular expression was still being matched: ${shortened(String(pattern), SHOWN_PATTERN_LENGTH)}`);
    }
  }

  private get remainingMs(): number {
    return this.endMs - this.clock.nowMs();
  }
}
