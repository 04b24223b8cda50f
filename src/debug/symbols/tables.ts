import { type Module, moduleOf, type Name } from './module.ts';

const NAME = String.raw`[A-Za-z_?@.][\w?@.$!#>]*`;

/** pasmo and sjasmplus. */
const EQUATE = new RegExp(String.raw`^(${NAME}):?\s+EQU\s+(?:([\dA-F]+)H|(?:0x|\$|#)([\dA-F]+))\s*$`, 'i');
/** MAC, RMAC and L80 put several on a line. */
const SYM_LINE = new RegExp(String.raw`^\s*(?:[\dA-F]{4}['"]? ${NAME}(?:\s+|$))+$`);
const SYM_PAIR = new RegExp(String.raw`([\dA-F]{4})['"]? (${NAME})`, 'g');
const SDCC_NOI = /^DEF (\S+) 0x([\dA-F]+)\s*$/i;
const SDCC_MAP = /^ +(?:[A-Z]: +)?([\dA-F]{8}|[\dA-F]{4}) {2}([A-Za-z_.]\S*)/;
/** The start and length of each area. */
const SDCC_AREA = /^(\.__|[ls]__)/;
const VICE_LABEL = /^\s*(?:al|add_label)\s+(?:C:)?\$?([\dA-F]+)\s+\.(\S+)/i;
const CC65_AREA = /^__\w+__$/;

function named(name: string, digits: string, isConstant: boolean = false): Name {
  return { name, value: Number.parseInt(digits.slice(-4), 16), kind: isConstant ? 'constant' : 'label' };
}

/** With --debug, SDCC passes its records through the linker as names with a "$". */
function sdccName(name: string, digits: string): Name[] {
  return name.includes('$') ? [] : [named(name, digits, SDCC_AREA.test(name))];
}

function namesIn(line: string, isSdccMap: boolean): Name[] {
  const [, name, intel, other] = EQUATE.exec(line) ?? [];
  if (name) return [named(name, intel ?? other)];
  const noi = SDCC_NOI.exec(line);
  if (noi) return sdccName(noi[1], noi[2]);
  const mapped = isSdccMap ? SDCC_MAP.exec(line) : undefined;
  if (mapped) return sdccName(mapped[2], mapped[1]);
  return SYM_LINE.test(line) ? Array.from(line.matchAll(SYM_PAIR), (pair) => named(pair[2], pair[1])) : [];
}

/** The formats that hold nothing but names. */
export function readTable(path: string, lines: string[]): Module {
  const labels = lines.flatMap((line) => {
    const [, digits, name] = VICE_LABEL.exec(line) ?? [];
    return name ? named(name, digits, CC65_AREA.test(name)) : [];
  });
  if (labels.length > 0) return moduleOf(path, { space: '6510', names: labels });
  const isSdccMap = lines.some((line) => line.includes('ASxxxx Linker'));
  return moduleOf(path, { names: lines.flatMap((line) => namesIn(line, isSdccMap)) });
}
