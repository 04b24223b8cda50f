import { type AddressingMode, OPCODES } from '../../src/cpu/mos6510/opcodes.ts';
import { branchTo, byteOf, type OperandContext, wordOf } from './operands.ts';
import { LineError, parenthesised } from './source.ts';

const OPCODE_BY_FORM = new Map<string, number>();
for (const [opcode, { mnemonic, mode, documented }] of OPCODES.entries()) {
  if (documented || !OPCODE_BY_FORM.has(`${mnemonic} ${mode}`)) OPCODE_BY_FORM.set(`${mnemonic} ${mode}`, opcode);
}

/** The modes that the operands' spelling allows, best first, and the expression in them. */
function candidates(operands: string[], context: OperandContext): [AddressingMode[], string] {
  const text = operands.join(',');
  if (text === '') return [['implied', 'accumulator'], ''];
  if (/^a$/i.test(text)) return [['accumulator'], ''];
  if (text.startsWith('#')) return [['immediate'], text.slice(1)];
  const preIndexed = /^\((.*),x\s*\)$/i.exec(text);
  if (preIndexed) return [['indirectX'], preIndexed[1]];
  const [expression] = operands;
  const index = operands.slice(1).join(',').toUpperCase();
  if (parenthesised(expression) !== undefined && index !== 'X') {
    if (index === '') return [['indirect'], expression];
    if (index === 'Y') return [['indirectY'], expression];
  }
  const short = context.value(expression) >>> 8 === 0;
  if (index === '') return [short ? ['relative', 'zeroPage', 'absolute'] : ['relative', 'absolute'], expression];
  if (index === 'X') return [short ? ['zeroPageX', 'absoluteX'] : ['absoluteX'], expression];
  if (index === 'Y') return [short ? ['zeroPageY', 'absoluteY'] : ['absoluteY'], expression];
  return [[], expression];
}

export function encode6510(mnemonic: string, operands: string[], context: OperandContext): number[] {
  const [modes, expression] = candidates(operands, context);
  for (const mode of modes) {
    const opcode = OPCODE_BY_FORM.get(`${mnemonic} ${mode}`);
    if (opcode === undefined) continue;
    if (expression === '') return [opcode];
    if (mode === 'relative') return [opcode, branchTo(expression, context)];
    if (mode.startsWith('absolute') || mode === 'indirect') return [opcode, ...wordOf(expression, context)];
    return [opcode, byteOf(expression, context)];
  }
  throw new LineError(`no instruction ${mnemonic} ${operands.join(',')}`);
}
