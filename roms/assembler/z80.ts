import { z80Encodings } from '../../src/cpu/z80/encodings.ts';
import { evaluate } from './expression.ts';
import { branchTo, byteOf, displacementOf, type OperandContext, wordOf } from './operands.ts';
import { LineError, parenthesised } from './source.ts';

interface Form {
  patterns: string[];
  bytes: (number | string)[];
}

const REGISTER_OR_CONDITION = /^([ABCDEFHLIR]|AF'?|BC|DE|HL|SP|I[XY][HL]?|N?Z|NC|P[OE]?|M)$/i;
const INDEXED = /^\s*(I[XY])\s*([+-].*)?$/i;
const ACCUMULATOR_IMPLIED = new Set(['SUB', 'AND', 'OR', 'XOR', 'CP']);

const FORMS = new Map<string, Form[]>();
for (const { template, bytes } of z80Encodings()) {
  const [mnemonic, operands] = template.split(' ');
  const forms = FORMS.get(mnemonic) ?? [];
  forms.push({ patterns: operands?.split(',') ?? [], bytes });
  FORMS.set(mnemonic, forms);
}

/** Whether the operand has the pattern's shape. The expression behind a placeholder goes into `captured`. */
function matches(pattern: string, operand: string, captured: Map<string, string>, context: OperandContext): boolean {
  if (operand.replace(/\s/g, '').toUpperCase() === pattern) return true;
  const inner = parenthesised(operand);
  if ((inner !== undefined) !== pattern.startsWith('(')) return false;
  const text = inner?.trim() ?? operand;
  const shape = pattern.replace(/[()]/g, '');
  const indexed = INDEXED.exec(text);
  if (indexed) {
    captured.set('d', `0${indexed[2] ?? ''}`);
    return shape === `${indexed[1].toUpperCase()}+d`;
  }
  if (REGISTER_OR_CONDITION.test(text)) return false;
  if (/^\d/.test(shape)) return context.value(text) === evaluate(shape, Number);
  captured.set(shape, text);
  return /^(n|nn|e)$/.test(shape);
}

function fill(part: number | string, captured: Map<string, string>, context: OperandContext): number | number[] {
  if (typeof part === 'number') return part;
  const expression = captured.get(part) ?? '';
  if (part === 'nn') return wordOf(expression, context);
  if (part === 'd') return displacementOf(expression, context);
  return part === 'e' ? branchTo(expression, context) : byteOf(expression, context);
}

export function encodeZ80(mnemonic: string, written: string[], context: OperandContext): number[] {
  const forms = FORMS.get(mnemonic);
  if (!forms) throw new LineError(`unknown instruction ${mnemonic}`);
  const namesAccumulator = ACCUMULATOR_IMPLIED.has(mnemonic) && written.length === 2 && /^a$/i.test(written[0]);
  const operands = namesAccumulator ? written.slice(1) : written;
  const captured = new Map<string, string>();
  const form = forms.find(
    ({ patterns }) =>
      patterns.length === operands.length &&
      patterns.every((pattern, index) => matches(pattern, operands[index], captured, context)),
  );
  if (!form) throw new LineError(`${mnemonic} does not take ${written.join(',') || 'no operands'}`);
  return form.bytes.flatMap((part) => fill(part, captured, context));
}
