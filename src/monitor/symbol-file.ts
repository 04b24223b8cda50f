import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import { readHostFile } from '../host/files.ts';
import { decodeHostText } from '../host/text.ts';

export interface NamedValue {
  name: string;
  value: number;
  /** A constant is found by its name, but names no address. */
  isConstant?: boolean;
}

const MAX_FILE_BYTES = 16 * 1024 * 1024;
const LONGEST_LINE = 300;
const NAME = String.raw`[A-Za-z_?@.][\w?@.$]*`;
const ASM_SOURCE_COLUMN = 16;

const PASMO = new RegExp(String.raw`^(${NAME}):?\s+EQU\s+([\dA-F]+)H\s*$`, 'i');
const Z88DK = new RegExp(String.raw`^(${NAME})\s*= \$([\dA-F]+)\b\s*(?:; (\w+))?`, 'i');
/** MAC, RMAC and L80 put several on a line. */
const SYM_LINE = new RegExp(String.raw`^\s*(?:[\dA-F]{4}['"]? ${NAME}(?:\s+|$))+$`);
const SYM_PAIR = new RegExp(String.raw`([\dA-F]{4})['"]? (${NAME})`, 'g');
const ASM_ADDRESS = /^[ A-Z]([\dA-F]{4}) (=?)/;
/** Without a colon, only what follows shows that a name is no instruction. */
const ASM_LABEL = new RegExp(String.raw`^(?:\s*(${NAME}):|(${NAME})\s+(?:EQU|SET|D[BWS])\b)`, 'i');
const M80 = new RegExp(String.raw`^ {2}([\dA-F]{4})['"]?\s+(?:[\dA-F]{2,4}['"*]?\s+)*(${NAME}):`);

function named(name: string, digits: string, isConstant: boolean = false): NamedValue {
  return { name, value: Number.parseInt(digits, 16) & 0xffff, isConstant };
}

function fromTable(line: string): NamedValue[] {
  const [, name, digits, kind] = PASMO.exec(line) ?? Z88DK.exec(line) ?? [];
  if (name) return [named(name, digits, kind === 'const')];
  return SYM_LINE.test(line) ? [...line.matchAll(SYM_PAIR)].map((pair) => named(pair[2], pair[1])) : [];
}

/** ASM lists no address beside a label that has a line to itself, so that takes the next one. */
function fromListing(lines: string[]): NamedValue[] {
  const waiting: string[] = [];
  return lines.flatMap((line) => {
    const [, m80Digits, m80Name] = M80.exec(line) ?? [];
    if (m80Name) return named(m80Name, m80Digits);
    const [, digits, equals] = ASM_ADDRESS.exec(line) ?? [];
    const [, withColon, withoutColon] = ASM_LABEL.exec(line.slice(ASM_SOURCE_COLUMN)) ?? [];
    const name = (withColon ?? withoutColon)?.replaceAll('$', '');
    if (equals) return name ? named(name, digits, true) : [];
    if (name) waiting.push(name);
    return digits ? waiting.splice(0).map((each) => named(each, digits)) : [];
  });
}

/** A .SYM or .PRN file of CP/M's assemblers, or a symbol file of pasmo or z88dk. */
export function readSymbolFile(path: string): NamedValue[] {
  const [text] = decodeHostText(readHostFile(path, MAX_FILE_BYTES)).split('\x1a');
  const lines = text.split(/\r\n?|\n/).map((line) => line.slice(0, LONGEST_LINE).replaceAll('\f', ''));
  const listed = fromListing(lines);
  const tabled = lines.flatMap(fromTable);
  const symbols = /\.(prn|lst)$/i.test(path) || tabled.length === 0 ? listed : tabled;
  if (symbols.length > 0) return symbols;
  throw new InputError(`${printable(path)} has no symbols: it must be a .SYM or .PRN file, or from pasmo or z88dk`);
}
