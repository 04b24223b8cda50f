import { hex } from '../../common/text.ts';
import { decode, type Placeholder } from './instructions/decode.ts';

/** As assemblers take it: a leading digit and a trailing H. */
function numeral(value: number, digits: number): string {
  return `${hex(value, digits).replace(/^[A-F]/, '0$&')}H`;
}

/** The instruction that one step would execute at `address`. One that has no name comes out as DB. */
export function disassembleZ80(read: (address: number) => number, address: number): { text: string; length: number } {
  const byteAt = (offset: number): number => read((address + offset) & 0xffff);
  const { form, bytes, length } = decode(byteAt);
  if (form.template === '') {
    return { text: `DB ${bytes.map((_, offset) => numeral(byteAt(offset), 2)).join(',')}`, length };
  }

  const text = form.template.replace(/nn|\+d|[ne]/g, (placeholder) => {
    const offset = bytes.indexOf(placeholder.replace('+', '') as Placeholder);
    const byte = byteAt(offset);
    const signed = (byte << 24) >> 24;
    if (placeholder === 'n') return numeral(byte, 2);
    if (placeholder === 'nn') return numeral(byte | (byteAt(offset + 1) << 8), 4);
    if (placeholder === 'e') return numeral((address + length + signed) & 0xffff, 4);
    return (signed < 0 ? '-' : '+') + numeral(Math.abs(signed), 2);
  });
  return { text, length };
}
