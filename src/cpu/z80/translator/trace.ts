import type { Value } from '../../value.ts';
import type { JumpKind, Register } from '../datapath.ts';
import type { Bulk } from '../instructions/form.ts';
import type { RamView } from './plain-ram.ts';

/** Only exits need these, so only exits compute them. That is how flags that nothing reads cost nothing. */
export const LAZY_REGISTERS: readonly Register[] = ['q', 'memptr', 'f'];

/** Leaves a trace, with what it has changed so far. A `retreat` hands the instruction at `target` to the interpreter. */
export interface Exit {
  kind: 'exit';
  how: JumpKind | 'retreat';
  target: Value;
  changes: [Register, Value][];
  tStates: number;
  refreshes: number;
}

/** The bytes from `low` to `high` past an address, which one test shows to be plain RAM. */
export interface Window {
  /** Without one, offsets are places. */
  base: Value | undefined;
  low: number;
  high: number;
}

export interface Access {
  window: Window;
  offset: number;
  wide: boolean;
}

/** Retreats unless its windows are plain RAM and its stores hit no translated code. */
export interface Gate {
  kind: 'gate';
  windows: Window[];
  stores: Access[];
  /** Without its own it takes that of the gate before. Nothing has been stored since, so the interpreter can redo all. */
  retreat: Exit | undefined;
}

export type Statement =
  | Exit
  | Gate
  | ({ kind: 'load'; into: Value } & Access)
  | ({ kind: 'store'; value: Value } & Access)
  /** Computes a value now, so that no later exit has to. */
  | { kind: 'keep'; value: Value }
  | { kind: 'if'; value: Value; body: Statement[] }
  /** Retreats unless more than so many T-states were left when the trace began. */
  | { kind: 'needs'; tStates: number; retreat: Exit };

/** A straight run of instructions with one way in and any number of ways out. */
export interface Trace {
  address: number;
  statements: Statement[];
  /** The registers that it reads, as they were on entry. */
  inputs: Map<Value, Register>;
  /** Before its last instruction begins. */
  leadingTStates: number;
  /** A block instruction has a trace to itself. */
  bulk: Bulk | undefined;
}

/** With those in the bodies of branches. */
export function allStatements(statements: Statement[]): Statement[] {
  return statements.flatMap((each) => (each.kind === 'if' ? [each, ...allStatements(each.body)] : each));
}

export function exitsOf(statements: Statement[]): Exit[] {
  return allStatements(statements).filter((each) => each.kind === 'exit');
}

/** The program as the translator may see it. Addresses are the Z80's. */
export interface CodeView extends RamView {
  /** Undefined for a byte that keeps changing or is not plain RAM. */
  stableByte(address: number): number | undefined;
}
