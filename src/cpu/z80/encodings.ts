import { decode, formOf, type Placeholder } from './instructions/decode.ts';

export interface Z80Encoding {
  /** Upper case with lower-case placeholders, as in 'LD (IX+d),n'. */
  template: string;
  bytes: (number | Placeholder)[];
}

const PREFIXES = [[], [0xcb], [0xed], [0xdd], [0xfd], [0xdd, 0xcb, 0], [0xfd, 0xcb, 0]];

/** Every instruction that has a name. Where several encodings share a template, the usual one comes first. */
export function z80Encodings(): Z80Encoding[] {
  const usual: Z80Encoding[] = [];
  const aliases: Z80Encoding[] = [];
  for (const prefix of PREFIXES) {
    for (let opcode = 0; opcode < 0x100; opcode++) {
      const { stages, form, bytes } = decode((offset) => prefix[offset] ?? opcode);
      const { template } = form;
      if (template === '' || stages.length !== Math.min(prefix.length, 2) + 1) continue;
      const { page } = stages[stages.length - 1];
      if ((page === 'ix' || page === 'iy') && template === formOf('main', opcode).template) continue;
      const isAlias = page === 'indexedBits' && template.startsWith('BIT') && (opcode & 7) !== 6;
      (isAlias ? aliases : usual).push({ template, bytes: [...bytes] });
    }
  }
  return [...usual, ...aliases];
}
