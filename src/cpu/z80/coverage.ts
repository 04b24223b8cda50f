import { RAM_BYTES } from '../shared-ram.ts';
import { CARRY, PARITY, SIGN, ZERO } from './instructions/flags.ts';
import { CONDITIONS_OFFSET, HEAT_OFFSET, TAKEN_OFFSET } from './workspace.ts';

const DJNZ = 0x10;
/** Stands above the flags, as one more fact that a branch can depend on. */
const B_IS_ONE = 0x100;

/** The fact that a branch tests in the low half, and again in the high half if it is taken when that is false. */
function conditionOf(opcode: number): number {
  if (opcode === DJNZ) return (B_IS_ONE << 16) | B_IS_ONE;
  const isRelative = (opcode & 0xe7) === 0x20;
  if (!isRelative && ![0xc0, 0xc2, 0xc4].includes(opcode & 0xc7)) return 0;
  const fact = [ZERO, CARRY, PARITY, SIGN][(opcode >> 4) & (isRelative ? 1 : 3)];
  return opcode & 8 ? fact : (fact << 16) | fact;
}

/** Counts by Z80 address, which their reader may clear. They take the place of the translator's heat. */
export class InstructionCounts {
  /** A block instruction counts at least once. */
  readonly executed: Uint32Array;
  /** How often the condition of a jump, call or return held. */
  readonly taken: Uint32Array;
  private readonly conditions: Int32Array;

  constructor(buffer: ArrayBuffer) {
    this.executed = new Uint32Array(buffer, HEAT_OFFSET, RAM_BYTES).fill(0);
    this.taken = new Uint32Array(buffer, TAKEN_OFFSET, RAM_BYTES).fill(0);
    this.conditions = new Int32Array(buffer, CONDITIONS_OFFSET, 0x100);
    for (const opcode of this.conditions.keys()) this.conditions[opcode] = conditionOf(opcode);
  }

  /** For an instruction that a handler is about to run. The loop counts its own in the same way. */
  count(address: number, opcode: number, f: number, b: number): void {
    const condition = this.conditions[opcode];
    this.executed[address]++;
    if (((f | (b === 1 ? B_IS_ONE : 0)) ^ (condition >> 16)) & condition) this.taken[address]++;
  }
}
