/** A fault on one line; the pass adds the place. */
export class LineError extends Error {}

export interface Statement {
  label: string | undefined;
  /** The mnemonic, directive or macro as written; `=` for a constant, whose name is then the label. */
  operation: string;
  operands: string[];
}

/** Strings and character constants, whose commas and semicolons are text. A lone quote is that of AF'. */
const PIECE = /"[^"]*"|af'|'.'|[^"',;a]+|./giy;

function splitOperands(text: string): string[] {
  const operands = [''];
  for (const [piece] of text.matchAll(PIECE)) {
    if (piece === ';') break;
    if (piece === ',') operands.push('');
    else operands[operands.length - 1] += piece;
  }
  const trimmed = operands.map((operand) => operand.trim());
  return trimmed.length === 1 && trimmed[0] === '' ? [] : trimmed;
}

export function parseStatement(line: string): Statement {
  const constant = /^\s*([\w.]+)\s*(?:=|\bequ\b)(.*)$/i.exec(line);
  if (constant) return { label: constant[1], operation: '=', operands: splitOperands(constant[2]) };
  const [, label, operation, rest] = /^\s*(?:([\w.]+):)?\s*(\w*)(.*)$/.exec(line) ?? [];
  const operands = splitOperands(rest);
  if (operation === '' && operands.length > 0) throw new LineError('expected a label or an instruction');
  return { label, operation, operands };
}

export function stringOperand(operand: string): string | undefined {
  return /^"([^"]*)"$/.exec(operand)?.[1];
}

/** The inside of an operand that lies wholly in one pair of parentheses. */
export function parenthesised(operand: string): string | undefined {
  if (!operand.startsWith('(')) return undefined;
  const bare = operand.replace(/'.'/g, '000');
  let depth = 0;
  for (let index = 0; index < bare.length; index++) {
    if (bare[index] === '(') depth++;
    if (bare[index] === ')' && --depth === 0) return index === bare.length - 1 ? operand.slice(1, -1) : undefined;
  }
  return undefined;
}
