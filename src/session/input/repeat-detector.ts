import type { Machine } from '../../machine/machine.ts';
import { type Checkpoint, Checkpoints, copyOfCheckpoint } from './checkpoint.ts';

/** Console output polls once for each character, and is not worth a checkpoint. */
const FIRST_CHECKPOINT_POLL = 3;
export const UNCHECKED_POLLS = FIRST_CHECKPOINT_POLL - 1;
const RECENT_CHECKPOINT_POLLS = 256;

export interface RepeatDetectorState {
  quietPolls: number;
  quietSinceTStates: number;
  recent: Checkpoint | null;
  distant: Checkpoint | null;
}

function copied(state: RepeatDetectorState): RepeatDetectorState {
  return { ...state, recent: copyOfCheckpoint(state.recent), distant: copyOfCheckpoint(state.distant) };
}

/** A Z80 that is in the same state at two polls, with nothing done in between, will go round until it gets a key. */
export class RepeatDetector {
  private state: RepeatDetectorState = { quietPolls: 0, quietSinceTStates: 0, recent: null, distant: null };
  private readonly checkpoints: Checkpoints;

  constructor(private readonly machine: Machine) {
    this.checkpoints = new Checkpoints(machine);
  }

  /** So many more polls are only counted. */
  get uncheckedPolls(): number {
    return UNCHECKED_POLLS - this.state.quietPolls;
  }

  /** The guest has shown something, used a disk or been given a key. */
  activity(): void {
    this.state.quietPolls = 0;
  }

  /** If the guest is going round, the time since which it has been. */
  poll(): number | undefined {
    const { state, checkpoints } = this;
    const polls = ++state.quietPolls;
    if (polls < FIRST_CHECKPOINT_POLL) return undefined;
    if (polls === FIRST_CHECKPOINT_POLL) {
      state.quietSinceTStates = this.machine.z80.tStates;
      state.recent = checkpoints.take(state.recent);
      state.distant = null;
      return undefined;
    }
    if (state.recent && checkpoints.repeats(state.recent)) return state.recent.z80TStates;
    if (state.distant && checkpoints.repeats(state.distant)) return state.quietSinceTStates;
    if (polls % RECENT_CHECKPOINT_POLLS !== 0) return undefined;
    state.recent = checkpoints.take(state.recent);
    // Checkpoints at powers of two find a cycle of any length (Brent's method).
    if ((polls & (polls - 1)) === 0) state.distant = checkpoints.take(state.distant);
    return undefined;
  }

  saveState(): RepeatDetectorState {
    return copied(this.state);
  }

  loadState(state: RepeatDetectorState): void {
    this.state = copied(state);
  }
}
