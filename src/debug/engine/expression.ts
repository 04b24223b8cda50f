import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Processor } from '../../machine/observer.ts';
import type { NamedPlace, Symbols } from '../symbols/symbols.ts';
import { findRegister } from './registers.ts';
import { numberAt } from './spaces.ts';

export type Expression = () => number;

export interface Scope {
  machine: Machine;
  symbols: Symbols;
  space: Processor;
  /** Of a number that has no mark. */
  radix: 10 | 16;
}

type Operation = (a: number, b: number) => number | boolean;

/** From the loosest. Unlike in C, `a & 1 == 0` tests the bit. */
const LEVELS: Record<string, Operation>[] = [
  { '||': (a, b) => a !== 0 || b !== 0 },
  { '&&': (a, b) => a !== 0 && b !== 0 },
  {
    '==': (a, b) => a === b,
    '=': (a, b) => a === b,
    '!=': (a, b) => a !== b,
    '<': (a, b) => a < b,
    '<=': (a, b) => a <= b,
    '>': (a, b) => a > b,
    '>=': (a, b) => a >= b,
  },
  { '|': (a, b) => a | b, '^': (a, b) => a ^ b },
  { '&': (a, b) => a & b },
  { '<<': (a, b) => a << b, '>>': (a, b) => a >> b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => (b === 0 ? 0 : Math.trunc(a / b)), '%': (a, b) => (b === 0 ? 0 : a % b) },
];
const TOKEN = /'[^']'|[\w$?@.]+'?|[=!<>]=|&&|\|\||<<|>>|\S/g;
const LONGEST_EXPRESSION = 500;

export function numberOf(word: string, radix: 10 | 16): number | undefined {
  if (/^\+\d+$/.test(word) || (radix === 10 && /^\d+$/.test(word))) return Number(word);
  if (/^%[01]+$/.test(word)) return Number.parseInt(word.slice(1), 2);
  if (radix === 10 && !/^[\d$]/.test(word)) return undefined;
  const digits = /^(?:\$|0x)?([\da-f]+)h?$/i.exec(word)?.[1];
  return digits === undefined ? undefined : Number.parseInt(digits, 16);
}

/** What a variable of C holds. */
export function scalarOf(machine: Machine, symbol: NamedPlace): number {
  const { bytes = 1, scalar } = symbol;
  const value = numberAt(machine, symbol, bytes);
  return scalar === 'signed' && value >= 2 ** (8 * bytes - 1) ? value - 2 ** (8 * bytes) : value;
}

class Parser {
  private readonly tokens: string[];

  constructor(
    text: string,
    private readonly scope: Scope,
  ) {
    if (text.length > LONGEST_EXPRESSION) throw new InputError('the expression is too long');
    this.tokens = text.match(TOKEN) ?? [];
  }

  whole(): Expression {
    const expression = this.binary(0);
    if (this.tokens.length > 0) throw new InputError(`the expression should end before "${printable(this.tokens[0])}"`);
    return expression;
  }

  private binary(level: number): Expression {
    if (level === LEVELS.length) return this.operand();
    let expression = this.binary(level + 1);
    while (Object.hasOwn(LEVELS[level], this.tokens[0] ?? '')) {
      const [operate, left, right] = [LEVELS[level][this.next()], expression, this.binary(level + 1)];
      expression = () => Number(operate(left(), right()));
    }
    return expression;
  }

  private operand(): Expression {
    const token = this.next();
    if (token === '(') return this.upTo(')');
    if (token === '[') return this.memory(1);
    if (/^word$/i.test(token) && this.tokens[0] === '[' && this.next()) return this.memory(2);
    if (token === '&') return this.named(this.next(), true);
    if (token === '+' || token === '%') return this.named(token + this.next(), false);
    if (!'-!~'.includes(token)) return this.named(token, false);
    const operand = this.operand();
    return token === '-' ? () => -operand() : token === '!' ? () => Number(operand() === 0) : () => ~operand();
  }

  private named(word: string, wantsAddress: boolean): Expression {
    const { machine, symbols, space, radix } = this.scope;
    const [symbol, register] = [symbols.find(word), findRegister(space, word)];
    const value = /^'.'$/.test(word) ? word.charCodeAt(1) : numberOf(word, radix);
    if (symbol && (symbol.isOwn || (!register && value === undefined)))
      return symbol.scalar && !wantsAddress ? () => scalarOf(machine, symbol) : () => symbol.address;
    if (register) return () => register.get(machine);
    if (value === undefined) throw new InputError(`"${printable(word)}" is no number, register or symbol`);
    return () => value;
  }

  private memory(bytes: number): Expression {
    const { machine, space } = this.scope;
    const address = this.upTo(']');
    return () => numberAt(machine, { space, address: address() & 0xffff }, bytes);
  }

  private upTo(closing: string): Expression {
    const expression = this.binary(0);
    if (this.tokens.shift() !== closing) throw new InputError(`a "${closing}" is missing`);
    return expression;
  }

  private next(): string {
    const token = this.tokens.shift();
    if (token === undefined) throw new InputError('the expression is incomplete');
    return token;
  }
}

/**
 * Registers, flags, symbols, numbers, `[ADDRESS]` and `word[ADDRESS]`, with C's operators. Evaluating changes nothing.
 */
export function parseExpression(text: string, scope: Scope): Expression {
  return new Parser(text, scope).whole();
}
