import { CONTROL_C, type Keystroke, RETURN } from '../console/keys.ts';
import type { Session } from '../session/session.ts';

/** `interrupt` is ^C, ^S or RUN/STOP, typed as such. */
export type Manner = 'typed' | 'interrupt' | 'pasted';

/** A pause this long after a key shows that it is not the start of a line. */
const PAUSE_MS = 400;
/** A key that is held down never pauses. */
const LONGEST_HOLD_MS = 2500;
const MANY_KEYS = 20;

/**
 * Decides when a key need not wait until the guest does. A game that never waits must get its keys, and so must a
 * program that is to be stopped; but most busy programs throw a key away or give up on it, which loses type-ahead.
 * So lines and pastes always wait, and a key by itself goes to a busy program after a pause.
 */
export class TypeAhead {
  /** Keys are counted from the first that was added. */
  private added = 0;
  private taken = 0;
  private patientUpTo = 0;
  private hurriedUpTo = 0;
  private lastKey: Keystroke | undefined;
  private lastAddedMs = 0;
  private stalledSinceMs = 0;
  /** The program has taken a key without waiting for it and has not waited since, as a game does. */
  private takesKeysAtWork = false;

  constructor(private readonly session: Session) {}

  get keysLeft(): number {
    return this.session.input.queue.length;
  }

  /** How many keys wait, if they are many or have waited long, and otherwise 0. */
  backlog(nowMs: number): number {
    return this.keysLeft >= MANY_KEYS || this.isStalled(nowMs) ? this.keysLeft : 0;
  }

  add(keys: readonly Keystroke[], manner: Manner, nowMs: number): void {
    if (keys.length === 0) return;
    const { queue } = this.session.input;
    const isFirst = this.keysLeft === 0;
    if (isFirst) this.stalledSinceMs = nowMs;
    // While the guest is taking keys, their order matters: ^S is also an editor's cursor-left.
    if (manner === 'interrupt' && (isFirst || this.isStalled(nowMs))) queue.addUrgent(keys);
    else queue.add(keys);
    const endsLine = keys.at(-1) === RETURN && this.lastKey !== RETURN && !isFirst && !this.takesKeysAtWork;
    this.added += keys.length;
    if (manner === 'pasted' || endsLine) this.patientUpTo = this.added;
    this.lastKey = keys.at(-1);
    this.lastAddedMs = nowMs;
  }

  /** Call between the machine's turns. */
  update(nowMs: number): void {
    const { session } = this;
    const taken = this.added - this.keysLeft;
    if (taken !== this.taken) this.stalledSinceMs = nowMs;
    if (this.taken < this.hurriedUpTo && taken >= this.hurriedUpTo) this.takesKeysAtWork = true;
    this.taken = taken;
    // Any key would cancel the CCP's DIR, TYPE or SUBMIT job.
    const inProgram = session.native.active ? !session.native.atReadyPrompt : session.cpm.phase === 'program';
    if (session.waiting || !inProgram) this.takesKeysAtWork = false;
    if (this.keysLeft === 0 || taken < this.patientUpTo) return;

    const hasPaused = nowMs - this.lastAddedMs >= PAUSE_MS || nowMs - this.stalledSinceMs >= LONGEST_HOLD_MS;
    const isDue = this.takesKeysAtWork || (hasPaused && this.isStalled(nowMs));
    if (!isDue || !(inProgram || (this.keysLeft === 1 && this.lastKey === CONTROL_C))) return;
    session.input.queue.hurry();
    this.hurriedUpTo = taken + 1;
  }

  private isStalled(nowMs: number): boolean {
    return this.keysLeft > 0 && nowMs - this.stalledSinceMs >= PAUSE_MS;
  }
}
