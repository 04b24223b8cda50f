import { type BinaryOperator, Value } from '../value.ts';
import { Code, Op } from '../wasm.ts';
import { type Condition, type Routine, type Statement, valuesOf } from './routine.ts';

/** Turns a routine into WebAssembly. A value that is used twice is kept in a temporary local. */
export class RoutineWriter {
  readonly code = new Code();
  localCount: number;
  private readonly uses = new Map<Value, number>();
  private kept = new Map<Value, number>();

  constructor(
    private readonly routine: Routine,
    private readonly indexOf: (callee: Routine) => number,
  ) {
    this.localCount = routine.localCount;
    this.countUses(routine.statements);
    this.write(routine.statements);
    this.code.op(Op.unreachable);
  }

  private countUses(statements: readonly Statement[]): void {
    for (const statement of statements) {
      if (statement.kind === 'fetch') continue;
      if ('value' in statement) this.countUse(statement.value);
      if ('values' in statement) for (const value of statement.values) this.countUse(value);
      if ('condition' in statement && statement.condition) {
        for (const value of valuesOf(statement.condition)) this.countUse(value);
      }
      if ('body' in statement) this.countUses(statement.body);
      if ('cases' in statement) for (const body of statement.cases) this.countUses(body ?? []);
      if (statement.kind !== 'assign') continue;
      for (const { to, value } of statement.changes) {
        if ('index' in to) this.countUse(to.index);
        this.countUse(value);
      }
    }
  }

  private countUse(value: Value): void {
    const uses = this.uses.get(value) ?? 0;
    this.uses.set(value, uses + 1);
    if (uses > 0) return;
    const from = this.routine.sources.get(value)?.from;
    for (const operand of from && 'index' in from ? [from.index] : value.operands) this.countUse(operand);
  }

  /** What the statements compute is forgotten after them, as they may not have run. */
  private write(statements: readonly Statement[]): void {
    const before = this.kept;
    this.kept = new Map(before);
    for (const statement of statements) this.statement(statement);
    this.kept = before;
  }

  private statement(statement: Statement): Code {
    const { code } = this;
    switch (statement.kind) {
      case 'fetch':
        if (!this.routine.sources.get(statement.value)?.isEager || !this.uses.has(statement.value)) return code;
        return this.compute(statement.value).set(this.keep(statement.value));
      case 'assign':
        for (const { to, value } of statement.changes) {
          if ('index' in to) this.push(to.index);
          this.push(value);
        }
        for (const { to } of statement.changes.toReversed()) {
          if ('index' in to) code.access(to.opcode, to.offset);
          else code.set(to.local);
        }
        return code;
      case 'call': {
        const { callee, values, result } = statement;
        for (const value of values) this.push(value);
        // A type's index is its number of parameters.
        if ('tableSlot' in callee) code.constant(callee.tableSlot).op(Op.callIndirect, values.length).number(0);
        else code.op(Op.call, this.indexOf(callee));
        return code.set(this.keep(result));
      }
      case 'return':
        return this.push(statement.value).op(Op.return);
      case 'goTo':
        return statement.condition
          ? this.test(statement.condition).branch(statement.label, Op.brIf)
          : code.branch(statement.label);
      case 'when':
        this.test(statement.condition).open(Op.if);
        this.write(statement.body);
        return code.close();
      case 'select':
        return this.select(statement.value, statement.cases);
      default:
        code.open(Op[statement.kind], statement.label);
        this.write(statement.body);
        return code.close();
    }
  }

  /** Leaving a case's block leads to its statements. */
  private select(value: Value, cases: (Statement[] | undefined)[]): Code {
    const { code } = this;
    const bodies = cases.filter((body) => body !== undefined);
    for (const label of [cases, ...bodies.toReversed()]) code.open(Op.block, label);
    const labels = cases.map((body) => body ?? cases);
    // The last label is also the default, so a table for every value needs none beyond it.
    const isComplete = value.bits >= 0 && value.bits < cases.length;
    this.push(value).branchByIndex(isComplete ? labels : [...labels, cases]);
    for (const body of bodies) {
      code.close();
      this.write(body);
    }
    return code.close();
  }

  private test(condition: Condition): Code {
    for (const value of valuesOf(condition)) this.push(value);
    return condition instanceof Value ? this.code : this.code.op(condition.opcode);
  }

  private keep(value: Value): number {
    const local = this.routine.localCount + this.kept.size;
    this.kept.set(value, local);
    this.localCount = Math.max(this.localCount, local + 1);
    return local;
  }

  private push(value: Value): Code {
    const { code } = this;
    if (value.constant !== undefined) return code.constant(value.constant);
    const local = this.kept.get(value);
    if (local !== undefined) return code.get(local);
    const source = this.routine.sources.get(value);
    if (source?.isEager) throw new Error('a value is used outside the block that read it');
    this.compute(value);
    const isCheap = this.uses.get(value) === 1 || (source && 'local' in source.from);
    return isCheap ? code : code.op(Op.localTee, this.keep(value));
  }

  private compute(value: Value): Code {
    const { code } = this;
    const { operator, operands, table } = value;
    const from = this.routine.sources.get(value)?.from;
    if (from && 'local' in from) return code.get(from.local);
    if (from) return this.push(from.index).access(from.opcode, from.offset + (from.skip ?? 0));
    if (operator === 'input') throw new Error('a value is used outside the block or routine that made it');
    for (const operand of operands) this.push(operand);
    if (table) return code.access(Op.loadByte, this.routine.tableOffset(table));
    if (operator === 'oddParity') return code.op(Op.countOnes).constant(1).op(Op.and);
    return code.op(Op[operator as BinaryOperator | 'isZero']);
  }
}
