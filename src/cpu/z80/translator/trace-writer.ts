import { type Code, Op } from '../../wasm.ts';
import type { BinaryOperator, Value } from '../value.ts';
import { slotOffset, tableOffset } from '../workspace.ts';
import { FIRST_TEMPORARY, Local, localOf } from './locals.ts';
import type { Exit, Statement, Trace } from './trace.ts';

/** Writes one trace as WebAssembly. The registers' locals keep their values from the trace's start until an exit. */
export class TraceWriter {
  /** One more than the highest local used. */
  locals = FIRST_TEMPORARY;
  private nextLocal = FIRST_TEMPORARY;
  private readonly uses = new Map<Value, number>();
  private readonly kept = new Map<Value, number>();
  /** The keys of `kept`, so that what a branch computes can be forgotten after it. */
  private readonly keptInOrder: Value[] = [];

  /** `leave` goes to an exit's target. One that is not constant is in the local for PC. */
  constructor(
    private readonly code: Code,
    private readonly trace: Trace,
    private readonly leave: (exit: Exit) => void,
  ) {}

  write(): void {
    for (const statement of this.trace.statements) this.countUses(statement);
    for (const statement of this.trace.statements) this.statement(statement);
  }

  private countUses(statement: Statement): void {
    if ('place' in statement) this.countUse(statement.place);
    if ('value' in statement) this.countUse(statement.value);
    if (statement.kind === 'if') for (const inner of statement.body) this.countUses(inner);
    if (statement.kind !== 'exit') return;
    this.countUse(statement.target);
    for (const [, value] of statement.changes) this.countUse(value);
  }

  private countUse(value: Value): void {
    const uses = this.uses.get(value) ?? 0;
    this.uses.set(value, uses + 1);
    if (uses === 0) for (const operand of value.operands) this.countUse(operand);
  }

  private statement(statement: Statement): void {
    const { code } = this;
    switch (statement.kind) {
      case 'load':
        this.push(statement.place);
        code.access(statement.wide ? Op.loadWord : Op.loadByte, statement.offset).set(this.keep(statement.into));
        break;
      case 'store':
        this.push(statement.place);
        this.push(statement.value);
        code.access(statement.wide ? Op.storeWord : Op.storeByte, 0);
        break;
      case 'keep':
        if (statement.value.operands.length === 0 || this.kept.has(statement.value)) break;
        this.compute(statement.value);
        code.set(this.keep(statement.value));
        break;
      case 'if':
        this.push(statement.value);
        if (statement.atLeast > 1) code.constant(statement.atLeast).op(Op.atLeastUnsigned);
        this.conditionally(statement.body);
        break;
      case 'exit':
        this.exit(statement);
    }
  }

  private conditionally(body: Statement[]): void {
    const { nextLocal } = this;
    const keptCount = this.keptInOrder.length;
    this.code.open(Op.if);
    for (const statement of body) this.statement(statement);
    this.code.close();
    for (const value of this.keptInOrder.splice(keptCount)) this.kept.delete(value);
    this.nextLocal = nextLocal;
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
    if (exit.tStates > 0) {
      code.get(Local.tStatesLeft).constant(exit.tStates).op(Op.sub).set(Local.tStatesLeft);
      code.get(Local.refreshes).constant(exit.refreshes).op(Op.add).set(Local.refreshes);
    }
    this.leave(exit);
  }

  private keep(value: Value): number {
    this.kept.set(value, this.nextLocal);
    this.keptInOrder.push(value);
    this.locals = Math.max(this.locals, this.nextLocal + 1);
    return this.nextLocal++;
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
