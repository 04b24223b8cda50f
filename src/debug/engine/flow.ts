import { decode } from '../../cpu/z80/instructions/decode.ts';

/** Where a Z80 instruction may lead. */
export interface Flow {
  length: number;
  kind: 'plain' | 'jump' | 'call' | 'return';
  isConditional: boolean;
  /** Undefined where registers decide. */
  target?: number;
}

const KINDS: Record<string, Flow['kind']> = {
  JP: 'jump',
  JR: 'jump',
  DJNZ: 'jump',
  CALL: 'call',
  RST: 'call',
  RET: 'return',
  RETI: 'return',
  RETN: 'return',
};

export function flowOf(read: (address: number) => number, address: number): Flow {
  const byteAt = (offset: number): number => read((address + offset) & 0xffff);
  const { form, length } = decode(byteAt);
  const [mnemonic, operands = ''] = form.template.split(' ');
  const kind = KINDS[mnemonic] ?? 'plain';
  const isConditional = kind !== 'plain' && (mnemonic === 'DJNZ' || /^(N?[ZC]|P[OE]?|M)(,|$)/.test(operands));
  const flow = { length, kind, isConditional };
  if (kind === 'plain') return flow;
  if (operands.endsWith('nn')) return { ...flow, target: byteAt(length - 2) | (byteAt(length - 1) << 8) };
  if (!operands.endsWith('e')) return flow;
  return { ...flow, target: (address + length + ((byteAt(length - 1) << 24) >> 24)) & 0xffff };
}
