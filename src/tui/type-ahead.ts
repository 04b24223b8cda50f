import type { Keystroke } from '../console/keys.ts';
import type { Session } from '../session/session.ts';

/** A paste that has not moved for this long is waiting for a program that is at work. */
const STALL_MS = 400;
const MANY_KEYS = 20;

/**
 * A person's key goes down at the guest's next poll, as on the machine. Pasted text waits until the guest does, since
 * most busy programs throw a key away or give up on it.
 */
export class TypeAhead {
  private lastLength = 0;
  private stalledSinceMs = 0;

  constructor(private readonly session: Session) {}

  get keysLeft(): number {
    return this.session.input.queue.length;
  }

  /** How many keys wait, if they are many or have waited long, and otherwise 0. */
  backlog(nowMs: number): number {
    return this.keysLeft >= MANY_KEYS || this.isStalled(nowMs) ? this.keysLeft : 0;
  }

  add(keys: readonly Keystroke[], manner: 'typed' | 'pasted', nowMs: number): void {
    const { input, watchdog } = this.session;
    this.update(nowMs);
    if (this.keysLeft === 0) this.stalledSinceMs = nowMs;
    // While the guest is taking a paste, a key keeps its place behind it.
    const followsPaste = input.queue.hasPatientKey && !this.isStalled(nowMs);
    if (manner === 'pasted' || followsPaste || watchdog.booting) input.queue.add(keys);
    else input.queue.addUrgent(keys);
    this.lastLength = this.keysLeft;
  }

  /** Call between the machine's turns. */
  update(nowMs: number): void {
    if (this.keysLeft !== this.lastLength) this.stalledSinceMs = nowMs;
    this.lastLength = this.keysLeft;
  }

  private isStalled(nowMs: number): boolean {
    return this.keysLeft > 0 && nowMs - this.stalledSinceMs >= STALL_MS;
  }
}
