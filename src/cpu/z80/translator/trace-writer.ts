import { CODE_MARKS_OFFSET } from '../../shared-ram.ts';
import type { BinaryOperator, Value } from '../../value.ts';
import { type Code, Op } from '../../wasm.ts';
import { slotOffset, tableOffset } from '../workspace.ts';
import { clockStep, FIRST_TEMPORARY, Local, localOf, TIME_LEFT_BIT } from './locals.ts';
import { type RamView, writeRangeTest } from './plain-ram.ts';
import { type Access, allStatements, type Exit, type Gate, type Statement, type Trace, type Window } from './trace.ts';

/** Leaves 1 if no more than so many T-states are left. */
export function writeIsLate(code: Code, tStates: number): Code {
  return code.get(Local.clock).constant(tStates).op(Op.sub).constant(TIME_LEFT_BIT).op(Op.and).op(Op.isZero);
}

/** Writes one trace as WebAssembly. The registers' locals keep their values from the trace's start until an exit. */
export class TraceWriter {
  /** One more than the highest local used. */
  locals = FIRST_TEMPORARY;
  private readonly uses = new Map<Value, number>();
  /** A window's local holds the place of its lowest byte. */
  private readonly kept = new Map<Value | Window, number>();
  /** The keys of `kept`, so that what a branch computes can be forgotten after it. */
  private readonly keptInOrder: (Value | Window)[] = [];

  /** `leave` goes to an exit's target. One that is not constant is in the local for PC. */
  constructor(
    private readonly code: Code,
    private readonly view: RamView,
    private readonly trace: Trace,
    private readonly leave: (exit: Exit) => void,
  ) {}

  write(): void {
    for (const statement of allStatements(this.trace.statements)) this.countUses(statement);
    this.statements(this.trace.statements);
  }

  private countUses(statement: Statement): void {
    if ('value' in statement) this.countUse(statement.value);
    if ('retreat' in statement && statement.retreat) this.countUses(statement.retreat);
    if (statement.kind === 'gate') for (const { base } of statement.windows) if (base) this.countUse(base);
    if (statement.kind !== 'exit') return;
    this.countUse(statement.target);
    for (const [, value] of statement.changes) this.countUse(value);
  }

  private countUse(value: Value): void {
    const uses = this.uses.get(value) ?? 0;
    this.uses.set(value, uses + 1);
    if (uses === 0) for (const operand of value.operands) this.countUse(operand);
  }

  /** The last statement is an exit, and the gates' retreats come after it. */
  private statements(statements: Statement[]): void {
    const keptBefore = this.keptInOrder.length;
    const retreats: [Exit, keptCount: number][] = [];
    for (const statement of statements) {
      if (statement.kind === 'gate' && statement.retreat) {
        retreats.push([statement.retreat, this.keptInOrder.length]);
        this.code.open(Op.block, 'gate');
      }
      this.statement(statement);
    }
    for (const [retreat, keptCount] of retreats.reverse()) {
      this.code.close();
      this.forgetFrom(keptCount);
      this.exit(retreat);
    }
    this.forgetFrom(keptBefore);
  }

  private statement(statement: Statement): void {
    const { code } = this;
    switch (statement.kind) {
      case 'gate':
        this.gate(statement);
        break;
      case 'load':
        code.access(statement.wide ? Op.loadWord : Op.loadByte, this.pushPlace(statement));
        code.set(this.keep(statement.into));
        break;
      case 'store': {
        const offset = this.pushPlace(statement);
        this.push(statement.value);
        code.access(statement.wide ? Op.storeWord : Op.storeByte, offset);
        break;
      }
      case 'keep':
        if (statement.value.operands.length === 0 || this.kept.has(statement.value)) break;
        this.compute(statement.value);
        code.set(this.keep(statement.value));
        break;
      case 'if':
        this.push(statement.value);
        this.conditionally(statement.body);
        break;
      case 'needs':
        writeIsLate(code, statement.tStates);
        this.conditionally([statement.retreat]);
        break;
      case 'exit':
        this.exit(statement);
    }
  }

  private gate({ windows, stores }: Gate): void {
    const { code, view } = this;
    for (const window of windows) {
      if (window.base) this.push(window.base);
      code.constant(view.ramOffset + window.low).op(Op.add);
      const first = this.keep(window);
      code.constant(0xffff).op(Op.and).set(first);
      writeRangeTest(code, view, first, window.high - window.low + 1, 'gate');
    }
    const distinct = stores.filter(
      (store, index) =>
        index ===
        stores.findIndex(
          (each) => each.window === store.window && each.offset === store.offset && each.wide === store.wide,
        ),
    );
    for (const [index, store] of distinct.entries()) {
      code.access(store.wide ? Op.loadWord : Op.loadByte, CODE_MARKS_OFFSET + this.pushPlace(store));
      if (index > 0) code.op(Op.or);
    }
    if (distinct.length > 0) code.branch('gate', Op.brIf);
  }

  /** Gives the offset from what it has pushed. */
  private pushPlace({ window, offset }: Access): number {
    const local = this.kept.get(window);
    if (local === undefined) this.code.constant(0);
    else this.code.get(local);
    return local === undefined ? offset : offset - window.low;
  }

  private conditionally(body: Statement[]): void {
    this.code.open(Op.if);
    this.statements(body);
    this.code.close();
  }

  /** All new values are on the stack before the first is stored, as one may depend on another register's old value. */
  private exit(exit: Exit): void {
    const { code } = this;
    if (exit.target.constant === undefined) {
      this.push(exit.target);
      code.set(Local.pc);
    }
    for (const [register, value] of exit.changes) {
      if (localOf(register) === undefined) code.constant(0);
      this.push(value);
    }
    for (const [register] of exit.changes.toReversed()) {
      const local = localOf(register);
      if (local === undefined) code.access(Op.store, slotOffset(register));
      else code.set(local);
    }
    if (exit.tStates > 0)
      code.get(Local.clock).constant(clockStep(exit.tStates, exit.refreshes)).op(Op.add).set(Local.clock);
    this.leave(exit);
  }

  private keep(key: Value | Window): number {
    const local = FIRST_TEMPORARY + this.keptInOrder.push(key) - 1;
    this.kept.set(key, local);
    this.locals = Math.max(this.locals, local + 1);
    return local;
  }

  private forgetFrom(keptCount: number): void {
    for (const key of this.keptInOrder.splice(keptCount)) this.kept.delete(key);
  }

  private push(value: Value): void {
    const { code } = this;
    const register = this.trace.inputs.get(value);
    const local = this.kept.get(value) ?? (register && localOf(register));
    if (value.constant !== undefined) code.constant(value.constant);
    else if (local !== undefined) code.get(local);
    else if (register) code.constant(0).access(Op.load, slotOffset(register));
    else {
      this.compute(value);
      if (this.uses.get(value) !== 1) code.op(Op.localTee, this.keep(value));
    }
  }

  private compute({ operator, operands, table }: Value): void {
    const { code } = this;
    for (const operand of operands) this.push(operand);
    if (table) code.access(Op.loadByte, tableOffset(table));
    else if (operator === 'oddParity') code.op(Op.countOnes).constant(1).op(Op.and);
    else code.op(Op[operator as BinaryOperator | 'isZero']);
  }
}
