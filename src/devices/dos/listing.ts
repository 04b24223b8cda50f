import { Bam } from './bam.ts';
import type { Directory, Entry } from './directory.ts';
import { matches, NAME_LENGTH, PADDING, toBytes } from './names.ts';
import type { Unit } from './unit.ts';

const LOAD_ADDRESS = 0x0401;
/** BASIC works out the links between lines after loading; they only have to be non-zero. */
const DUMMY_LINK = 0x0101;
const REVERSE_ON = '\x12';
const ENTRY_TEXT_LENGTH = 27;
const FOOTER_TEXT_LENGTH = 25;

/** The directory as a BASIC program, for `LOAD "$"`. A filter is `PATTERN,PATTERN...`, perhaps with `=P` for a type. */
export function listing(unit: Unit, directory: Directory, filter: string): Uint8Array {
  const [names, typeLetter = ''] = filter.split('=');
  const patterns = (names || '*').split(',');
  const shown = directory.entries.filter(
    ({ name, type }) => type.startsWith(typeLetter.slice(0, 1)) && patterns.some((one) => matches(one, name)),
  );
  const bam = Bam.read(unit);
  const lines = [
    line(unit.number, `${REVERSE_ON}"${bam.diskName}" ${bam.label}`),
    ...shown.map((entry) => line(entry.blockCount, entryText(entry))),
    line(bam.blocksFree, 'BLOCKS FREE.'.padEnd(FOOTER_TEXT_LENGTH)),
  ];
  return toBytes(word(LOAD_ADDRESS) + lines.join('') + word(0));
}

function entryText({ name, type, closed, locked, blockCount }: Entry): string {
  const indent = ' '.repeat(Math.max(1, 4 - String(blockCount).length));
  const quoted = `"${name}"`.padEnd(NAME_LENGTH + 2);
  return `${indent}${quoted}${closed ? ' ' : '*'}${type}${locked ? '<' : ''}`.padEnd(ENTRY_TEXT_LENGTH);
}

/** A zero in the text would end the line early. */
function line(number: number, text: string): string {
  return `${word(DUMMY_LINK)}${word(number)}${text.replaceAll(PADDING, ' ').replaceAll('\0', ' ')}\0`;
}

function word(value: number): string {
  return String.fromCharCode(value & 0xff, value >> 8);
}
