import type { BinaryOperator, Table, Value } from '../value.ts';

const SYMBOLS: Record<BinaryOperator, string> = {
  add: '+',
  sub: '-',
  and: '&',
  or: '|',
  xor: '^',
  shl: '<<',
  shr: '>>>',
};

type Part = string | Value;

/** Collects the statements of one function. A value that is used twice gets a name, and one never used costs nothing. */
export class ScriptWriter {
  private readonly statements: Part[][] = [];
  private readonly sources = new Map<Value, Part[]>();
  private readonly definitions = new Map<Part[], Value>();
  private readonly uses = new Map<Value, number>();
  private readonly lines: string[] = [];
  private names = new Map<Value, string>();
  private nameCount = 0;

  constructor(private readonly tableName: (table: Table) => string = String) {}

  /** An input that is loaded before anything else happens, if it is needed at all. */
  preload(input: Value, source: string): void {
    this.sources.set(input, [source]);
  }

  /** An input that is the result of this statement. */
  define(input: Value, ...parts: Part[]): void {
    this.names.set(input, this.newName());
    this.definitions.set(parts, input);
    this.statements.push(parts);
    this.countUses(parts);
  }

  parameter(input: Value, name: string): void {
    this.names.set(input, name);
  }

  /** One that ends in `{` opens a scope, and `}` closes it. */
  statement(...parts: Part[]): void {
    this.statements.push(parts);
    this.countUses(parts);
  }

  finish(): string {
    for (const [input, source] of this.sources) if (this.uses.has(input)) this.name(input, source.join(''));
    const scopes: Map<Value, string>[] = [];
    for (const parts of this.statements) {
      const line = parts.map((part) => (typeof part === 'string' ? part : this.text(part))).join('');
      const input = this.definitions.get(parts);
      if (!input) this.lines.push(line);
      else this.lines.push(this.uses.has(input) ? `const ${this.names.get(input)} = ${line};` : `${line};`);
      if (line.endsWith('{')) scopes.push(new Map(this.names));
      else if (line === '}') this.names = scopes.pop() ?? this.names;
    }
    return this.lines.join(' ');
  }

  private countUses(parts: Part[]): void {
    for (const part of parts) if (typeof part !== 'string') this.countUse(part);
  }

  private countUse(value: Value): void {
    const uses = this.uses.get(value) ?? 0;
    this.uses.set(value, uses + 1);
    if (uses === 0) for (const operand of value.operands) this.countUse(operand);
  }

  private newName(): string {
    return `v${this.nameCount++}`;
  }

  private name(value: Value, text: string): string {
    const name = this.newName();
    this.lines.push(`const ${name} = ${text};`);
    this.names.set(value, name);
    return name;
  }

  private text(value: Value): string {
    if (value.constant !== undefined) return String(value.constant);
    const known = this.names.get(value);
    if (known !== undefined) return known;
    const text = this.expression(value);
    return this.uses.get(value) === 1 ? text : this.name(value, text);
  }

  private expression({ operator, operands, table }: Value): string {
    const [left, right] = operands.map((operand) => this.text(operand));
    if (table !== undefined) return `${this.tableName(table)}[${left}]`;
    if (operator === 'isZero') return `(${left} === 0 ? 1 : 0)`;
    if (operator === 'oddParity') return `oddParity(${left})`;
    return `(${left} ${SYMBOLS[operator as BinaryOperator]} ${right})`;
  }
}
