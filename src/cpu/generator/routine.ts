import { type Operand, type Table, Value } from '../value.ts';
import { Op } from '../wasm.ts';

/** Where a routine keeps a word: in one of its locals, or in memory, at `offset` plus any `index`. */
export type Cell = { readonly local: number } | { readonly offset: number; readonly index?: Cell };

/** The label to go to, before anything has changed, when an instruction cannot be run in this way. */
export const GIVE_UP = Symbol('give up');

/** A value is true unless it is 0. */
export type Condition = Value | { readonly opcode: number; readonly operands: readonly Value[] };

function comparison(
  opcode: number,
  holds: (left: number, right: number) => boolean,
): (left: Operand, right: Operand) => Condition {
  return (...sides) => {
    const operands = sides.map(Value.of);
    const [left, right] = operands.map(({ constant }) => constant);
    return left === undefined || right === undefined ? { opcode, operands } : Value.of(Number(holds(left, right)));
  };
}

export const equal = comparison(Op.equal, (left, right) => left === right);
export const unequal = comparison(Op.unequal, (left, right) => left !== right);
export const less = comparison(Op.less, (left, right) => left < right);
export const atMost = comparison(Op.atMost, (left, right) => left <= right);
export const lessUnsigned = comparison(Op.lessUnsigned, (left, right) => left >>> 0 < right >>> 0);
export const atLeastUnsigned = comparison(Op.atLeastUnsigned, (left, right) => left >>> 0 >= right >>> 0);

const isNever = (condition: Condition | undefined): boolean => condition instanceof Value && condition.constant === 0;

/** Where an input value comes from. */
export interface Source {
  readonly from: { local: number } | { opcode: number; offset: number; index: Value; skip?: number };
  /** What it reads may have changed by the time that it is used, so it must be fetched where it was asked for. */
  isEager: boolean;
}

export type Statement =
  | { kind: 'fetch'; value: Value }
  | { kind: 'assign'; changes: { to: Source['from']; value: Value }[] }
  | { kind: 'call'; callee: Routine | { tableSlot: number }; values: Value[]; result: Value }
  | { kind: 'return'; value: Value }
  | { kind: 'goTo'; label: unknown; condition?: Condition }
  | { kind: 'when'; condition: Condition; body: Statement[] }
  | { kind: 'block' | 'loop'; label: unknown; body: Statement[] }
  | { kind: 'select'; value: Value; cases: (Statement[] | undefined)[] };

/** An array in memory. Two with different offsets are taken not to overlap. */
export interface MemoryArray {
  readonly offset: number;
  readonly load: number;
  readonly store: number;
  /** Is added to the index of a load, at no cost. */
  readonly skip?: number;
}

/** The index is in bytes, whatever the width. */
export const bytesAt = (offset: number): MemoryArray => ({ offset, load: Op.loadByte, store: Op.storeByte });
export const pairsAt = (offset: number): MemoryArray => ({ offset, load: Op.loadWord, store: Op.storeWord });
export const wordsAt = (offset: number): MemoryArray => ({ offset, load: Op.load, store: Op.store });

const BITS_BY_LOAD: Record<number, number> = { [Op.loadByte]: 0xff, [Op.loadWord]: 0xffff };

const spaceOf = (place: Source['from']): string => ('local' in place ? `local ${place.local}` : `${place.offset}`);

/**
 * Records a WebAssembly function that returns one word. A value is what its cell or array held when it was read,
 * however much later it is used, and costs nothing if it never is.
 */
export class Routine {
  readonly statements: Statement[] = [];
  readonly sources = new Map<Value, Source>();
  readonly parameters: readonly Cell[];
  localCount = 0;
  private body = this.statements;
  /** The inputs whose sources still hold them. */
  private current = new Set<Value>();

  constructor(
    parameterCount: number,
    readonly tableOffset: (table: Table) => number = () => 0,
  ) {
    this.parameters = Array.from({ length: parameterCount }, () => this.local());
  }

  local(): Cell {
    return { local: this.localCount++ };
  }

  /** `bits` are those that the cell can have set. */
  get(cell: Cell, bits: number = -1): Value {
    return this.input(this.placeOf(cell, Op.load), bits);
  }

  load({ offset, load, skip }: MemoryArray, index: Operand): Value {
    return this.input({ opcode: load, offset, index: Value.of(index), skip }, BITS_BY_LOAD[load] ?? -1);
  }

  set(cell: Cell, value: Operand): void {
    this.setAll([[cell, value]]);
  }

  /** Every value is worked out before the first cell changes. */
  setAll(changes: readonly (readonly [Cell, Operand])[]): void {
    this.assign(changes.map(([cell, value]) => ({ to: this.placeOf(cell, Op.store), value: Value.of(value) })));
  }

  add(cell: Cell, amount: Operand): void {
    this.set(cell, this.get(cell).add(amount));
  }

  store({ offset, store }: MemoryArray, index: Operand, value: Operand): void {
    this.assign([{ to: { opcode: store, offset, index: Value.of(index) }, value: Value.of(value) }]);
  }

  call(callee: Routine | { tableSlot: number }, ...operands: Operand[]): Value {
    const [values, result] = [operands.map(Value.of), Value.input(-1)];
    this.append({ kind: 'call', callee, values, result }, values);
    this.current.clear();
    return result;
  }

  return(operand: Operand): void {
    const value = Value.of(operand);
    this.append({ kind: 'return', value }, [value]);
  }

  /** Goes to the end of the block, or the start of the loop, that has this label. */
  goTo(label: unknown, condition?: Condition): void {
    if (isNever(condition)) return;
    this.append({ kind: 'goTo', label, condition }, condition ? valuesOf(condition) : []);
  }

  when(condition: Condition, write: () => void): void {
    if (isNever(condition)) return;
    const body: Statement[] = [];
    this.append({ kind: 'when', condition, body }, valuesOf(condition));
    const before = new Set(this.current);
    this.record(body, write);
    const last = body.at(-1);
    if (last?.kind === 'return' || (last?.kind === 'goTo' && !last.condition)) this.current = before;
  }

  block(label: unknown, write: () => void): void {
    const body: Statement[] = [];
    this.append({ kind: 'block', label, body }, []);
    this.record(body, write);
    this.current.clear();
  }

  /** It goes round only by `goTo`. */
  loop(label: unknown, write: () => void): void {
    const body: Statement[] = [];
    this.append({ kind: 'loop', label, body }, []);
    this.current.clear();
    this.record(body, write);
  }

  /** Runs the case that the value numbers, if there is one. A case must end by going elsewhere. */
  select(value: Value, writers: readonly ((() => void) | undefined)[]): void {
    const cases = writers.map((write): Statement[] | undefined => write && []);
    this.append({ kind: 'select', value, cases }, [value]);
    const before = this.current;
    for (const [index, write] of writers.entries()) {
      this.current = new Set(before);
      if (write) this.record(cases[index] ?? [], write);
    }
    this.current = before;
  }

  private placeOf(cell: Cell, opcode: number): Source['from'] {
    if ('local' in cell) return cell;
    return { opcode, offset: cell.offset, index: cell.index ? this.get(cell.index) : Value.of(0) };
  }

  private input(from: Source['from'], bits: number): Value {
    const value = Value.input(bits);
    if ('index' in from) this.use(from.index);
    this.sources.set(value, { from, isEager: false });
    this.current.add(value);
    this.body.push({ kind: 'fetch', value });
    return value;
  }

  private assign(changes: { to: Source['from']; value: Value }[]): void {
    const values = changes.flatMap(({ to, value }) => ('index' in to ? [to.index, value] : [value]));
    this.append({ kind: 'assign', changes }, values);
    const spaces = changes.map(({ to }) => spaceOf(to));
    for (const value of this.current) {
      const source = this.sources.get(value);
      if (source && spaces.includes(spaceOf(source.from))) this.current.delete(value);
    }
  }

  private append(statement: Statement, values: readonly Value[]): void {
    for (const value of values) this.use(value);
    this.body.push(statement);
  }

  private use(value: Value): void {
    const source = this.sources.get(value);
    if (!source) for (const operand of value.operands) this.use(operand);
    else if (!this.current.has(value)) source.isEager = true;
    else if ('index' in source.from) this.use(source.from.index);
  }

  private record(body: Statement[], write: () => void): void {
    const outer = this.body;
    this.body = body;
    write();
    this.body = outer;
  }
}

export function valuesOf(condition: Condition): readonly Value[] {
  return condition instanceof Value ? [condition] : condition.operands;
}
