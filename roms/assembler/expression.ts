import { LineError } from './source.ts';

type Operator = (left: number, right: number) => number | boolean;

const OPERATORS_LOOSEST_FIRST: Record<string, Operator>[] = [
  { '||': (left, right) => left !== 0 || right !== 0 },
  { '&&': (left, right) => left !== 0 && right !== 0 },
  { '|': (left, right) => left | right },
  { '^': (left, right) => left ^ right },
  { '&': (left, right) => left & right },
  { '==': (left, right) => left === right, '!=': (left, right) => left !== right },
  {
    '<': (left, right) => left < right,
    '<=': (left, right) => left <= right,
    '>': (left, right) => left > right,
    '>=': (left, right) => left >= right,
  },
  { '<<': (left, right) => left << right, '>>': (left, right) => left >> right },
  { '+': (left, right) => left + right, '-': (left, right) => left - right },
  {
    '*': (left, right) => left * right,
    '/': (left, right) => (left / right) | 0,
    '%': (left, right) => (left % right) | 0,
  },
];

const PREFIXES: Map<string, (value: number) => number> = new Map([
  ['+', (value) => value],
  ['-', (value) => -value | 0],
  ['~', (value) => ~value],
  ['!', (value) => Number(value === 0)],
]);

const TOKEN = /'.'|(?<![\w)]\s*)%[01]+|\$?[\w.]+|<<|>>|[<>=!]=|&&|\|\||\S/g;

function literal(token: string): number | undefined {
  if (/^'.'$/.test(token)) return token.charCodeAt(1);
  if (/^\d+$/.test(token)) return Number(token);
  if (/^%[01]+$/.test(token)) return Number.parseInt(token.slice(1), 2);
  const digits = /^(?:\$([\da-f]+)|(\d[\da-f]*)h)$/i.exec(token);
  return digits ? Number.parseInt(digits[1] ?? digits[2], 16) : undefined;
}

/** `lookUp` gives the value of a symbol, or of `$`. */
export function evaluate(text: string, lookUp: (name: string) => number): number {
  const tokens: string[] = text.match(TOKEN) ?? [];
  let position = 0;
  const malformed = (): never => {
    throw new LineError(`cannot understand "${text}"`);
  };

  function operand(): number {
    const token = tokens[position++] ?? malformed();
    const prefix = PREFIXES.get(token);
    if (prefix) return prefix(operand());
    if (token === '(') {
      const value = binary(0);
      return tokens[position++] === ')' ? value : malformed();
    }
    if (token === 'lo' && tokens[position] === '(') return operand() & 0xff;
    if (token === 'hi' && tokens[position] === '(') return (operand() >> 8) & 0xff;
    return literal(token) ?? (/^(\$|[a-z_.][\w.]*)$/i.test(token) ? lookUp(token) : malformed());
  }

  function binary(level: number): number {
    const operators = OPERATORS_LOOSEST_FIRST[level];
    if (!operators) return operand();
    let value = binary(level + 1);
    while (Object.hasOwn(operators, tokens[position]))
      value = Number(operators[tokens[position++]](value, binary(level + 1)));
    return value;
  }

  const value = binary(0);
  return position === tokens.length ? value : malformed();
}
