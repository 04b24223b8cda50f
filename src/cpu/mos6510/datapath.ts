import type { Operand, Value } from '../value.ts';

/** Every register that an instruction can name, with the bits it holds. PC is kept elsewhere. */
export const REGISTER_BITS = {
  a: 0xff,
  x: 0xff,
  y: 0xff,
  s: 0xff,
  /** The last result: N is bit 7 or 8, Z is a zero low byte. */
  nz: 0x1ff,
  // The other flags, each 0 or its bit of the status byte.
  carry: 0x01,
  overflow: 0x40,
  decimal: 0x08,
  irqMask: 0x04,
  /** The mask's bit while the IRQ line is low, and else 0. */
  irqWaits: 0x04,
  /** The mask's bit if this instruction changes the mask too late for its own poll, and else 0. */
  maskLags: 0x04,
} as const;

export type Register = keyof typeof REGISTER_BITS;

/** What an instruction can leave to the core, by the name of the method that is called once it has ended. */
export type Signal = 'pause' | 'reachWatch' | 'jam' | 'enterBreakHandler';

/**
 * What instructions are written against. Nothing executes here: a back end records each call as JavaScript or as
 * WebAssembly. The opcode and every access take a cycle each, in the order of the calls.
 */
export interface Datapath {
  get(register: Register): Value;
  set(register: Register, value: Operand): void;

  /** The address after the bytes fetched so far. */
  nextAddress(): Value;
  fetchByte(): Value;
  fetchWord(): Value;

  read(address: Value): Value;
  /** Two bytes. The address does not carry into its high byte. */
  readPointer(address: Value): Value;
  /** A read whose byte is thrown away, so that only a chip notices. It is made if `happens` is 1, and not if it is 0. */
  readInPassing(address: Value, happens: Operand): void;
  write(address: Value, byte: Value): void;
  /** Writes the byte that has just been read, which again only a chip notices. */
  writeBack(address: Value, byte: Value): void;
  idle(cycles: Operand): void;

  isWatched(address: Value): Value;
  /** Takes effect if the condition is not zero. */
  signal(signal: Signal, condition: Operand): void;

  /** Ends the instruction. */
  jump(target: Value): void;
  /** Does `taken`, which must jump, if the condition is not zero. */
  branch(condition: Value, taken: () => void): void;
  /** As `branch`, for a way that need not be quick. */
  branchRarely(condition: Value, taken: () => void): void;
}
