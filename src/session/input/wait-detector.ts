import type { Machine } from '../../machine/machine.ts';

/** RAM below this belongs to the 6510, whose clock and stack change while the Z80 merely waits. */
const FIRST_COMPARED_ADDRESS = 0x0e00;
/** Console output polls once for each character, and is not worth a checkpoint. */
const FIRST_CHECKPOINT_POLL = 3;
const RECENT_CHECKPOINT_POLLS = 256;
const REMEMBERED_DIFFERENCES = 8;

/** A loop that counts while it waits never repeats a state. It is suspected after this much silence. */
const PATIENCE_POLLS = 1 << 20;
const PATIENCE_SECONDS = 3600;
const FAMILIAR_LOOP_POLLS = 2048;
const LINE_BYTES = 16;
const MOST_LINES_OF_A_COUNTING_LOOP = 24;

interface Checkpoint {
  registers: number[];
  memory: Uint8Array;
  z80TStates: number;
}

export interface WaitDetectorState {
  quietPolls: number;
  quietSinceCycles: number;
  quietSinceTStates: number;
  /** Doubles each time that a suspect turns out to be at work. */
  patience: number;
  recent: Checkpoint | null;
  distant: Checkpoint | null;
  /** The lines of memory that a counting loop of this program was seen to change. */
  familiarLines: number[] | null;
}

/** A `suspect` has been silent for long and changes little. It waits if a key would make it do something. */
export type Verdict = 'working' | 'waiting' | 'suspect';

/**
 * Tells a loop that polls for a key from a computation that polls for a break.
 * A Z80 that is in the same state at two polls, with nothing done in between, will go round until it gets a key.
 */
export class WaitDetector {
  /** When the wait that the last verdict reports began. */
  waitingSinceTStates = 0;
  private state: WaitDetectorState = {
    quietPolls: 0,
    quietSinceCycles: 0,
    quietSinceTStates: 0,
    patience: 1,
    recent: null,
    distant: null,
    familiarLines: null,
  };
  private readonly registers: number[] = [];
  /** Where memory differed before, which is nearly always where it differs again. */
  private readonly differences: number[] = [];
  private readonly memory: Uint8Array;

  constructor(private readonly machine: Machine) {
    this.memory = machine.memory.ram.subarray(FIRST_COMPARED_ADDRESS);
  }

  get quietCycles(): number {
    return this.machine.elapsedCycles - this.state.quietSinceCycles;
  }

  /** The guest has shown something, used a disk or been given a key. */
  activity(): void {
    this.state.quietPolls = 0;
  }

  programEnded(): void {
    this.state.familiarLines = null;
  }

  poll(): Verdict {
    const { state } = this;
    const polls = ++state.quietPolls;
    if (polls < FIRST_CHECKPOINT_POLL) return 'working';
    this.readRegisters();
    if (polls === FIRST_CHECKPOINT_POLL) {
      state.quietSinceCycles = this.machine.elapsedCycles;
      state.quietSinceTStates = this.machine.z80.tStates;
      state.patience = 1;
      state.recent = this.checkpoint(state.recent);
      state.distant = null;
      return 'working';
    }
    if (state.recent && this.repeats(state.recent)) return this.waitingSince(state.recent.z80TStates);
    if (state.distant && this.repeats(state.distant)) {
      this.rememberLoop();
      return this.waitingSince(state.quietSinceTStates);
    }
    if (polls % RECENT_CHECKPOINT_POLLS !== 0) return 'working';

    if (this.isSuspect()) {
      this.waitingSinceTStates = state.quietSinceTStates;
      return 'suspect';
    }
    state.recent = this.checkpoint(state.recent);
    // Checkpoints at powers of two find a cycle of any length (Brent's method).
    if ((polls & (polls - 1)) === 0) state.distant = this.checkpoint(state.distant);
    return 'working';
  }

  /** Notes what the loop changes, so that its next wait is seen sooner. */
  rememberLoop(): void {
    this.state.familiarLines = this.changedLines();
  }

  acquitSuspect(): void {
    this.state.patience *= 2;
  }

  saveState(): WaitDetectorState {
    return copied(this.state);
  }

  loadState(state: WaitDetectorState): void {
    this.state = copied(state);
  }

  private waitingSince(z80TStates: number): Verdict {
    this.waitingSinceTStates = z80TStates;
    return 'waiting';
  }

  private isSuspect(): boolean {
    const { quietPolls, patience, familiarLines } = this.state;
    if (quietPolls === FAMILIAR_LOOP_POLLS && familiarLines) {
      const isNear = (line: number): boolean => familiarLines.some((familiar) => Math.abs(familiar - line) <= 1);
      if (this.changedLines().every(isNear)) return true;
    }
    const quietSeconds = this.quietCycles / this.machine.cyclesPerSecond;
    if (quietPolls < PATIENCE_POLLS * patience && quietSeconds < PATIENCE_SECONDS * patience) return false;
    if (this.changedLines().length <= MOST_LINES_OF_A_COUNTING_LOOP) return true;
    this.acquitSuspect();
    return false;
  }

  /** R is left out: it counts instructions, and no wait depends on it. */
  private readRegisters(): void {
    const { z80 } = this.machine;
    const { registers } = this;
    registers[0] = z80.pc;
    registers[1] = z80.sp;
    registers[2] = z80.af;
    registers[3] = z80.bc;
    registers[4] = z80.de;
    registers[5] = z80.hl;
    registers[6] = z80.ix;
    registers[7] = z80.iy;
    registers[8] = z80.afAlt;
    registers[9] = z80.bcAlt;
    registers[10] = z80.deAlt;
    registers[11] = z80.hlAlt;
    registers[12] = z80.i;
  }

  private checkpoint(reused: Checkpoint | null): Checkpoint {
    const memory = reused?.memory ?? new Uint8Array(this.memory.length);
    memory.set(this.memory);
    return { registers: [...this.registers], memory, z80TStates: this.machine.z80.tStates };
  }

  private repeats(checkpoint: Checkpoint): boolean {
    const { memory, registers, differences } = this;
    for (const offset of differences) if (memory[offset] !== checkpoint.memory[offset]) return false;
    for (let index = 0; index < registers.length; index++) {
      if (registers[index] !== checkpoint.registers[index]) return false;
    }
    const offset = firstDifference(memory, checkpoint.memory, 0);
    if (offset === undefined) return true;
    if (differences.unshift(offset) > REMEMBERED_DIFFERENCES) differences.pop();
    return false;
  }

  private changedLines(): number[] {
    const lines: number[] = [];
    const before = this.state.recent?.memory ?? this.memory;
    for (let start = 0; start < before.length; start += LINE_BYTES) {
      const offset = firstDifference(this.memory, before, start);
      if (offset === undefined) break;
      start = offset - (offset % LINE_BYTES);
      lines.push(start / LINE_BYTES);
    }
    return lines;
  }
}

function copied(state: WaitDetectorState): WaitDetectorState {
  const copy = (checkpoint: Checkpoint | null): Checkpoint | null =>
    checkpoint && { ...checkpoint, memory: checkpoint.memory.slice() };
  return { ...state, recent: copy(state.recent), distant: copy(state.distant) };
}

/** Compares four bytes at a time. `start` and the arrays' lengths are multiples of four. */
function firstDifference(left: Uint8Array, right: Uint8Array, start: number): number | undefined {
  const [leftWords, rightWords] = [left, right].map(
    ({ buffer, byteOffset, length }) => new Int32Array(buffer, byteOffset, length >> 2),
  );
  let word = start >> 2;
  while (word < leftWords.length && leftWords[word] === rightWords[word]) word++;
  for (let offset = word << 2; offset < left.length; offset++) if (left[offset] !== right[offset]) return offset;
  return undefined;
}
