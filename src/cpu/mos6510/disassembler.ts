import { hex } from '../../common/text.ts';
import { type AddressingMode, LENGTHS, OPCODES } from './opcodes.ts';

/** `*` stands for the operand's digits. */
const OPERAND_FORMS: Readonly<Record<AddressingMode, string>> = {
  implied: '',
  accumulator: ' A',
  immediate: ' #$*',
  zeroPage: ' $*',
  zeroPageX: ' $*,X',
  zeroPageY: ' $*,Y',
  absolute: ' $*',
  absoluteX: ' $*,X',
  absoluteY: ' $*,Y',
  indirect: ' ($*)',
  indirectX: ' ($*,X)',
  indirectY: ' ($*),Y',
  relative: ' $*',
};

/** The instruction at `address`, such as `LDA ($D1),Y`. Only its own bytes are read. */
export function disassemble6510(read: (address: number) => number, address: number): { text: string; length: number } {
  const { mnemonic, mode } = OPCODES[read(address)];
  const length = LENGTHS[mode];
  let operand = 0;
  for (let offset = 1; offset < length; offset++) operand |= read((address + offset) & 0xffff) << (8 * (offset - 1));
  const digits =
    mode === 'relative'
      ? hex((address + length + ((operand << 24) >> 24)) & 0xffff, 4)
      : hex(operand, 2 * (length - 1));
  return { text: mnemonic + OPERAND_FORMS[mode].replace('*', digits), length };
}
