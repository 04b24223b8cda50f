import type { JumpKind, Register } from '../datapath.ts';
import type { Bulk } from '../instructions/form.ts';
import type { Value } from '../value.ts';

/** Leaves a trace, with what it has changed so far. A `retreat` hands the instruction at `target` to the interpreter. */
export interface Exit {
  kind: 'exit';
  how: JumpKind | 'retreat';
  target: Value;
  changes: [Register, Value][];
  tStates: number;
  refreshes: number;
}

export type Statement =
  | Exit
  | { kind: 'load'; into: Value; place: Value; offset: number; wide: boolean }
  | { kind: 'store'; place: Value; value: Value; wide: boolean }
  /** Computes a value now, so that no later exit has to. */
  | { kind: 'keep'; value: Value }
  | { kind: 'if'; value: Value; atLeast: number; body: Statement[] };

/** A straight run of instructions with one way in and any number of ways out. */
export interface Trace {
  address: number;
  statements: Statement[];
  /** The registers that it reads, as they were on entry. */
  inputs: Map<Value, Register>;
  /** Before its last instruction begins. With no more than this left, the interpreter must take over. */
  leadingTStates: number;
  /** That of its first instruction. */
  bulk: Bulk | undefined;
}

export function exitsOf(statements: Statement[]): Exit[] {
  return statements.flatMap((each) => (each.kind === 'if' ? exitsOf(each.body) : each.kind === 'exit' ? each : []));
}

export interface RamView {
  readonly ramOffset: number;
  /** RAM from here on is not accessed directly, as I/O or ROM may lie over it. */
  readonly directPlaces: number;
}

/** The program as the translator may see it. Addresses are the Z80's. */
export interface CodeView extends RamView {
  /** Undefined for a byte that keeps changing or is not plain RAM. */
  stableByte(address: number): number | undefined;
  /** Whether an instruction here has run, and may be translated. */
  isWarm(address: number): boolean;
  hasEntry(address: number): boolean;
}
