import { type AssemblyLine, beginsBlock, isData, isEquate, parseAssemblyLine } from './assembly-line.ts';

/** An address in `code` or `data` counts from where the linker puts that segment. `unknown` is COMMON, or external. */
export type Segment = 'absolute' | 'code' | 'data' | 'unknown';

export interface Cell {
  value: number;
  bytes: 1 | 2;
  segment: Segment;
}

/** A source line as a listing shows it. */
export interface Row extends AssemblyLine {
  listingLine: number;
  text: string;
  /** Or the value of an equate. */
  address: number | undefined;
  segment: Segment;
  cells: Cell[];
  /** It comes from a macro. */
  isExpansion: boolean;
  isIncluded: boolean;
  /** It calls a macro whose bytes are not listed. */
  hidesBytes?: boolean;
}

export interface Listing {
  assembler: 'ASM' | 'RMAC' | 'M80';
  rows: Row[];
}

const M80_FORMS = [
  { radix: 16, row: /^[ A-Z%] (?:([\dA-F]{4})(['"!* ]|$)| {5})/, cell: /([\dA-F]{4}|[\dA-F]{2})(['"!*]?)/g },
  // The switch /O asks for octal.
  { radix: 8, row: /^[ A-Z%] (?:([0-7]{6})(['"!* ]|$)| {7})/, cell: /([0-7]{6}|[0-7]{3})(['"!*]?)/g },
];
const M80_COLUMNS = { cells: 10, included: 25, expansion: 26, text: 32 };
const M80_SEGMENTS: Record<string, Segment> = { "'": 'code', '"': 'data', '!': 'unknown', '*': 'unknown' };
const ASM_ROW = /^[ A-Z](?:([\dA-F]{4})| {4})([ +]|$)/;
const ASM_COLUMNS = { cells: 6, text: 16 };
const RMAC_SEGMENTS: Record<string, Segment> = { ASEG: 'absolute', CSEG: 'code', DSEG: 'data', COMMON: 'unknown' };
/** All that ASM and MAC show of a line. */
export const MOST_LISTED_BYTES = 5;

const addressOf = (digits: string | undefined, radix: number = 16): number | undefined =>
  digits === undefined ? undefined : Number.parseInt(digits, radix) & 0xffff;

export function sizeOf(cells: Cell[]): number {
  return cells.reduce((sum, { bytes }) => sum + bytes, 0);
}

function m80Rows(lines: string[]): Row[] {
  const rows: Row[] = [];
  const { radix, row, cell } = M80_FORMS[Number(lines.some((line) => /^ {2}[0-7]{6}['" ] /.test(line)))];
  // .SALL may itself stand among lines that are not listed.
  const listsBytes = (line: string): boolean => line[M80_COLUMNS.cells] !== ' ';
  let hidesMacros = !lines.some((line) => line[M80_COLUMNS.expansion] === '+' && row.test(line) && listsBytes(line));
  for (const [index, line] of lines.entries()) {
    const match = row.exec(line);
    if (!match) continue;
    const written = line.slice(M80_COLUMNS.cells, M80_COLUMNS.included).matchAll(cell);
    const cells = Array.from(written, ([, digits, mark]): Cell => {
      const segment = M80_SEGMENTS[mark] ?? 'absolute';
      return { value: Number.parseInt(digits, radix), bytes: digits.length <= 3 ? 1 : 2, segment };
    });
    const text = line.slice(M80_COLUMNS.text);
    const previous = rows.at(-1);
    if (cells.length > 0 && text.trim() === '' && previous?.cells.length) previous.cells.push(...cells);
    else if (match[1] !== undefined || text.trim() !== '') {
      const parsed = parseAssemblyLine(text);
      const isMarked = line[M80_COLUMNS.expansion] === '+';
      if (/^\.[LSX]ALL$/.test(parsed.operation)) hidesMacros = parsed.operation === '.SALL';
      rows.push({
        ...parsed,
        listingLine: index + 1,
        text,
        address: addressOf(match[1], radix),
        segment: M80_SEGMENTS[match[2]] ?? 'absolute',
        cells,
        isExpansion: isMarked && !hidesMacros,
        hidesBytes: isMarked && hidesMacros,
        isIncluded: line[M80_COLUMNS.included] === 'C',
      });
    }
  }
  return rows;
}

/**
 * After .SALL a macro's call has the mark of an expansion, as its definition has, and no address unless it has a label.
 */
function withMacroCalls(rows: Row[]): Row[] {
  let depth = 0;
  let end: Pick<Row, 'address' | 'segment'> | undefined;
  return rows.map((row) => {
    const { operation, address, segment, cells } = row;
    if (beginsBlock(operation)) depth++;
    const hidesBytes = row.hidesBytes && depth === 0;
    if (operation === 'ENDM') depth = Math.max(depth - 1, 0);
    const start = hidesBytes && address === undefined ? end : undefined;
    if (hidesBytes || isData(operation) || operation === 'ORG') end = undefined;
    else if (address !== undefined && !isEquate(operation)) end = { address: address + sizeOf(cells), segment };
    return { ...row, ...start, hidesBytes };
  });
}

/** RMAC marks nothing as relative, so only the directives tell the segment, and any word may yet be changed. */
function asmRows(lines: string[], relocates: boolean): Row[] {
  let segment: Segment = relocates ? 'code' : 'absolute';
  return lines.flatMap((line, index): Row[] => {
    const match = ASM_ROW.exec(line);
    const [field, text] = [line.slice(ASM_COLUMNS.cells, ASM_COLUMNS.text), line.slice(ASM_COLUMNS.text)];
    if (!match || !/^([=#]|[\dA-F]*) *$/.test(field) || line.trim() === '') return [];
    const parsed = parseAssemblyLine(text, true);
    if (relocates) segment = RMAC_SEGMENTS[parsed.operation] ?? segment;
    const bytes = field.match(/[\dA-F]{2}/g) ?? [];
    const finalBytes = !relocates || parsed.operation === 'DB' || bytes.length < 3 ? bytes.length : 1;
    const cells = bytes.map((digits, offset): Cell => {
      const isFinal = offset < finalBytes && !(relocates && parsed.operation === 'DW');
      return { value: Number.parseInt(digits, 16), bytes: 1, segment: isFinal ? 'absolute' : 'unknown' };
    });
    const isValue = /^[=#]/.test(field);
    const place = { address: addressOf(match[1]), segment: isValue ? 'absolute' : segment } as const;
    return [
      { ...parsed, ...place, listingLine: index + 1, text, cells, isExpansion: match[2] === '+', isIncluded: false },
    ];
  });
}

/** Undefined for a text that is no listing of ASM, MAC, RMAC or M80. */
export function parseListing(written: string[]): Listing | undefined {
  const lines = written.map((line) => line.replaceAll('\f', ''));
  const showsBytes = (rows: Row[]): boolean =>
    rows.some(({ address, cells }) => address !== undefined && cells.length > 0);
  const m80 = m80Rows(lines);
  if (showsBytes(m80) || lines.some((line) => /\bMACRO-80 \d.*\sPAGE\s/.test(line)))
    return { assembler: 'M80', rows: withMacroCalls(m80) };
  const relocates = lines.some((line) => line.startsWith('CP/M RMAC'));
  const rows = asmRows(lines, relocates);
  return rows.some(({ address }) => address !== undefined)
    ? { assembler: relocates ? 'RMAC' : 'ASM', rows }
    : undefined;
}
