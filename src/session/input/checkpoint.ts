import { RAM_BYTES } from '../../cpu/shared-ram.ts';
import type { Machine } from '../../machine/machine.ts';
import { RamComparer } from '../../machine/ram-copy.ts';

/** RAM below this belongs to the 6510, whose clock and stack change while the Z80 merely waits. */
const FIRST_COMPARED_ADDRESS = 0x0e00;
const LINE_BYTES = 16;
const REMEMBERED_DIFFERENCES = 8;

/** All that the Z80's future depends on. */
export interface Checkpoint {
  registers: number[];
  memory: Uint8Array;
  z80TStates: number;
}

export function copyOfCheckpoint(checkpoint: Checkpoint | null): Checkpoint | null {
  return checkpoint && { ...checkpoint, memory: checkpoint.memory.slice() };
}

/** Takes checkpoints of a machine, and compares it with them. */
export class Checkpoints {
  private readonly memory: Uint8Array;
  private readonly comparer: RamComparer;
  /** Where memory differed before, which is nearly always where it differs again. */
  private readonly differences: number[] = [];

  /** `ignored` is a range of the 6510's addresses, in whole lines. */
  constructor(
    private readonly machine: Machine,
    private readonly ignored: { start: number; end: number } = { start: 0, end: 0 },
  ) {
    this.memory = machine.memory.ram.subarray(FIRST_COMPARED_ADDRESS);
    this.comparer = new RamComparer(machine.memory.sharedRam);
  }

  take(reused?: Checkpoint | null): Checkpoint {
    const memory = reused?.memory ?? new Uint8Array(this.memory.length);
    memory.set(this.memory);
    return { registers: this.registers(), memory, z80TStates: this.machine.z80.tStates };
  }

  repeats(checkpoint: Checkpoint): boolean {
    const { memory, differences } = this;
    for (const offset of differences) if (memory[offset] !== checkpoint.memory[offset]) return false;
    if (this.registers().some((value, index) => value !== checkpoint.registers[index])) return false;
    this.comparer.load(checkpoint.memory, FIRST_COMPARED_ADDRESS);
    const offset = this.firstDifference(checkpoint, 0);
    if (offset === undefined) return true;
    if (differences.unshift(offset) > REMEMBERED_DIFFERENCES) differences.pop();
    return false;
  }

  /** The lines of memory that differ, up to `most` of them. */
  changedLines(checkpoint: Checkpoint, most: number = Infinity): number[] {
    const lines: number[] = [];
    this.comparer.load(checkpoint.memory, FIRST_COMPARED_ADDRESS);
    for (let offset = this.firstDifference(checkpoint, 0); offset !== undefined && lines.length < most; ) {
      const line = Math.floor(offset / LINE_BYTES);
      lines.push(line);
      offset = this.firstDifference(checkpoint, (line + 1) * LINE_BYTES);
    }
    return lines;
  }

  /** R is left out: it counts instructions, and no wait depends on it. */
  private registers(): number[] {
    const { pc, sp, af, bc, de, hl, ix, iy, afAlt, bcAlt, deAlt, hlAlt, i } = this.machine.z80;
    return [pc, sp, af, bc, de, hl, ix, iy, afAlt, bcAlt, deAlt, hlAlt, i];
  }

  /** The checkpoint must be in the comparer. */
  private firstDifference({ memory }: Checkpoint, start: number): number | undefined {
    const { comparer, ignored } = this;
    let address = comparer.nextChange(start + FIRST_COMPARED_ADDRESS);
    if (address >= ignored.start && address < ignored.end) address = comparer.nextChange(ignored.end);
    if (address >= RAM_BYTES) return undefined;
    let offset = address - FIRST_COMPARED_ADDRESS;
    while (this.memory[offset] === memory[offset]) offset++;
    return offset;
  }
}
