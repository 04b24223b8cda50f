import type { Machine } from '../../machine/machine.ts';
import { type Checkpoint, Checkpoints, copyOfCheckpoint } from './checkpoint.ts';

export interface LookAheadPlanState {
  /** Since the guest last got a key or did more than print. */
  calmSinceTStates: number;
  /** The guest's first look at the keyboard after this is examined. */
  dueTStates: number;
  /** Memory as it was when the guest last changed much of it. */
  sample: Checkpoint | null;
  /** The lines of memory that this program changed in its last foreseen wait. */
  familiarLines: number[] | null;
}

const SECOND_TSTATES = 2_000_000;
const FAMILIAR_TSTATES = SECOND_TSTATES / 10;
/** A compiler's pass may change little for a second or two. */
const QUIET_TSTATES = 3 * SECOND_TSTATES;
const PLAYING_TSTATES = 8 * SECOND_TSTATES;
/** Those of a waiting loop, and of the system under it. */
const MOST_CHANGED_LINES = 40;
/** The pause after a look ahead is this share of the work so far, so that a computation is slowed down but little. */
const PAUSE_SHARE = 1 / 4;

/** Says when looking ahead is worth its cost. Most work shows sooner, in how much memory it changes. */
export class LookAheadPlan {
  private state: LookAheadPlanState = {
    calmSinceTStates: 0,
    dueTStates: SECOND_TSTATES,
    sample: null,
    familiarLines: null,
  };
  private readonly checkpoints: Checkpoints;

  constructor(private readonly machine: Machine) {
    this.checkpoints = new Checkpoints(machine);
  }

  get calmSinceTStates(): number {
    return this.state.calmSinceTStates;
  }

  get familiarLines(): readonly number[] | null {
    return this.state.familiarLines;
  }

  get isDue(): boolean {
    return this.now >= this.state.dueTStates;
  }

  /** The machine must stop at this time of the Z80's, as glances at the keyboard matter from then on. */
  get nextStopTStates(): number {
    return this.isDue ? Infinity : this.state.dueTStates;
  }

  /** It is too soon to ask about any loop but the familiar one. */
  get isEarly(): boolean {
    return this.calmTStates < SECOND_TSTATES;
  }

  /** It is not due, and no restart can bring it forward. */
  get isPending(): boolean {
    const tStatesLeft = this.state.dueTStates - this.now;
    return tStatesLeft > 0 && tStatesLeft <= this.firstDelayTStates;
  }

  /** The guest has got a key, or used a disk or a device. */
  restart(tStates: number = this.now): void {
    this.state.calmSinceTStates = tStates;
    this.state.sample = null;
    this.dueAt(tStates + this.firstDelayTStates);
  }

  /** What is printed after a long silence may be a prompt. */
  silenceEnded(tStates: number): void {
    const isLong = tStates > (this.calmTStates * PAUSE_SHARE) / 2;
    if (isLong && this.state.dueTStates > this.now + SECOND_TSTATES) this.dueIn(SECOND_TSTATES);
  }

  /** For a guest that is being watched at play. */
  holdOff(): void {
    this.dueIn(Math.max(this.state.dueTStates - this.now, PLAYING_TSTATES));
  }

  /** When it is due: whether to look ahead now. If not, it is due again in a second. */
  examine(): boolean {
    const { state, checkpoints } = this;
    const { sample } = state;
    if (this.isEarly) return true;
    if (!sample || checkpoints.changedLines(sample, MOST_CHANGED_LINES + 1).length > MOST_CHANGED_LINES) {
      state.sample = checkpoints.take(sample);
    } else if (this.now - sample.z80TStates >= QUIET_TSTATES) return true;
    this.dueIn(SECOND_TSTATES);
    return false;
  }

  /** The guest is at work, and will be for `seconds` at least. */
  postpone(seconds: number): void {
    const { calmTStates } = this;
    const pause = this.isEarly ? calmTStates : Math.max(2 * SECOND_TSTATES, calmTStates * PAUSE_SHARE);
    this.dueIn(Math.floor(2 * seconds * this.machine.cyclesPerSecond + pause));
  }

  remember(lines: number[] | null): void {
    this.state.familiarLines = lines;
  }

  saveState(): LookAheadPlanState {
    return { ...this.state, sample: copyOfCheckpoint(this.state.sample) };
  }

  loadState(state: LookAheadPlanState): void {
    this.state = { ...state, sample: copyOfCheckpoint(state.sample) };
  }

  private get now(): number {
    return this.machine.z80.tStates;
  }

  private get calmTStates(): number {
    return this.now - this.state.calmSinceTStates;
  }

  private get firstDelayTStates(): number {
    return this.state.familiarLines ? FAMILIAR_TSTATES : SECOND_TSTATES;
  }

  private dueIn(tStates: number): void {
    this.dueAt(this.now + tStates);
  }

  private dueAt(tStates: number): void {
    if (tStates < this.nextStopTStates) this.machine.stop();
    this.state.dueTStates = tStates;
  }
}
