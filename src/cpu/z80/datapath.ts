import type { Operand, Value } from '../value.ts';

/** Every register that an instruction can name, with the bits it holds. PC and the count in R are kept elsewhere. */
export const REGISTER_BITS = {
  a: 0xff,
  f: 0xff,
  bc: 0xffff,
  de: 0xffff,
  hl: 0xffff,
  sp: 0xffff,
  ix: 0xffff,
  iy: 0xffff,
  afAlt: 0xffff,
  bcAlt: 0xffff,
  deAlt: 0xffff,
  hlAlt: 0xffff,
  memptr: 0xffff,
  q: 0xff,
  i: 0xff,
  r: 0xff,
  iff1: 1,
  iff2: 1,
  interruptMode: 3,
} as const;

export type Register = keyof typeof REGISTER_BITS;

export const OPCODE_FETCH_T_STATES = 4;
export const MEMORY_T_STATES = 3;
export const PORT_T_STATES = 4;

export type ByteOrder = 'lowFirst' | 'highFirst';

/** `repeat` is a block instruction going round again, which is no jump as far as a watch is concerned. */
export type JumpKind = 'jump' | 'call' | 'return' | 'repeat';

/**
 * What instructions are written against. Nothing executes here: a back end records each call as JavaScript or as
 * WebAssembly. Every access takes its usual time, so an instruction states only the T-states that it spends idle.
 *
 * An instruction writes memory at most once (a word counts as once), and reads none after that.
 */
export interface Datapath {
  get(register: Register): Value;
  set(register: Register, value: Operand): void;
  /** Sets F as the ALU does, which also shows in Q. */
  setFlags(value: Value): void;

  /** The address after the bytes fetched so far. */
  nextAddress(): Value;
  fetchByte(): Value;
  fetchWord(): Value;

  read(address: Value): Value;
  readWord(address: Value): Value;
  write(address: Value, byte: Value): void;
  writeWord(address: Value, word: Value, order: ByteOrder): void;
  input(port: Value): Value;
  output(port: Value, byte: Value): void;
  idle(tStates: number): void;

  /** Ends the instruction. */
  jump(target: Value, kind: JumpKind): void;
  /** Ends the instruction: with `taken`, which must jump, if the condition is not zero. */
  branch(condition: Value, taken: () => void): void;
  halt(): void;
}
