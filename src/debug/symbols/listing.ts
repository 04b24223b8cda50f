import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { flowOf } from '../engine/flow.ts';
import { beginsBlock, isData, isEquate, isInstruction8080 } from './assembly-line.ts';
import { findLines } from './listing-lines.ts';
import { type Listing, MOST_LISTED_BYTES, type Row, sizeOf } from './listing-rows.ts';
import { type Image, type Module, moduleOf, type Name, type Statement, TPA } from './module.ts';
import { type Bases, cellsOf, type Linked, placeSegments } from './placement.ts';
import { stemOf } from './project-files.ts';

const LONGEST_INSTRUCTION = 4;
const MOVES_ELSEWHERE = /^(ORG|[ACD]SEG|COMMON|\.(DE)?PHASE)$/;

const isEquated = ({ operation, label }: Row): boolean => label !== undefined && isEquate(operation);
const takesPlace = (row: Row): boolean => row.address !== undefined && !isEquated(row);

/**
 * The labels of each row that has an address. ASM and MAC list none beside a label that has a line to itself, so that
 * takes the next one, unless it stands in a macro's definition or in code that is not assembled.
 */
function labelsOf({ assembler, rows }: Listing): Map<Row, string[]> {
  const labels = new Map<Row, string[]>();
  let waiting: string[] = [];
  let depth = 0;
  for (const row of rows) {
    const label = assembler === 'M80' ? row.label : row.label?.replaceAll('$', '');
    const own = label === undefined || label.startsWith('??') ? [] : [label];
    if (takesPlace(row)) labels.set(row, [...waiting.splice(0), ...own]);
    else if (row.address !== undefined) labels.set(row, own);
    else if (beginsBlock(row.operation)) depth++;
    else if (row.operation === 'ENDM') depth = Math.max(depth - 1, 0);
    else if (depth > 0 || assembler === 'M80' || isEquated(row)) continue;
    else if (isInstruction8080(row.operation) || isData(row.operation)) waiting = [];
    else waiting.push(...own);
  }
  return labels;
}

/** Space that is reserved, or more bytes than the listing shows, reach to the next row. */
function lengthsOf({ assembler, rows }: Listing): Map<Row, number> {
  const placed = rows.filter((row) => takesPlace(row) || MOVES_ELSEWHERE.test(row.operation));
  return new Map(
    placed.map((row, index) => {
      const [listed, next] = [sizeOf(row.cells), placed[index + 1]];
      const mayBeLonger =
        listed === 0 ? isData(row.operation) || row.hidesBytes : assembler !== 'M80' && listed === MOST_LISTED_BYTES;
      const follows = next?.address !== undefined && !MOVES_ELSEWHERE.test(next.operation);
      return [row, mayBeLonger && follows ? Math.max(listed, (next.address ?? 0) - (row.address ?? 0)) : listed];
    }),
  );
}

/** For each macro whose definition is listed, whether it is free of data. */
function macroKinds(rows: Row[]): Map<string, boolean> {
  const kinds = new Map<string, boolean>();
  let name: string | undefined;
  for (const { operation, label, address } of rows) {
    if (operation === 'MACRO') name = label?.toUpperCase();
    else if (address !== undefined) name = undefined;
    if (name !== undefined) kinds.set(name, (kinds.get(name) ?? true) && !isData(operation));
    if (operation === 'ENDM') name = undefined;
  }
  return kinds;
}

/**
 * How many bytes of each row are code. Bytes that the code runs into are, as the Z80's instructions are in a source for
 * an 8080 assembler. Of a macro that is wholly hidden, only the start is known to be.
 */
function codeLengths(rows: Row[], labels: Map<Row, string[]>, lengths: Map<Row, number>): Map<Row, number> {
  const code = new Map<Row, number>();
  const macros = macroKinds(rows);
  const sized = rows.filter((row) => lengths.get(row) || MOVES_ELSEWHERE.test(row.operation));
  let runsOn = false;
  for (const [index, row] of sized.entries()) {
    const [length = 0, isNamed, next] = [lengths.get(row), !!labels.get(row)?.length, sized[index + 1]];
    if (row.hidesBytes) {
      const leadsToCode = isNamed && next?.cells.length > 0 && !isData(next.operation);
      if (macros.get(row.operation)) code.set(row, length);
      else if (runsOn || leadsToCode) code.set(row, 1);
    } else if (row.cells.length > 0) {
      const isInline = runsOn && length <= LONGEST_INSTRUCTION && (row.isExpansion || !isNamed);
      if (!isData(row.operation) || isInline) code.set(row, length);
    }
    const { kind, isConditional } = flowOf((offset) => row.cells[offset]?.value ?? 0, 0);
    const isWhole = row.cells.length > 0 && !row.text.includes('!');
    runsOn = code.has(row) && isWhole && (kind === 'plain' || (isConditional && kind !== 'call'));
  }
  return code;
}

/** Code between .PHASE and .DEPHASE is loaded elsewhere than it is listed. */
function loadedRows(rows: Row[]): Row[] {
  let isPhased = false;
  return rows.filter(({ operation }) => {
    if (operation.endsWith('PHASE')) isPhased = !operation.endsWith('DEPHASE');
    return !isPhased;
  });
}

function imageOf(rows: Row[], bases: Bases): Image {
  const image: Image = new Map();
  for (const row of rows) {
    const base = bases[row.segment];
    if (base === undefined) continue;
    for (const { offset, value, bytes, segment } of cellsOf(row)) {
      const shift = bases[segment];
      for (let index = 0; index < bytes && shift !== undefined; index++)
        image.set((base + offset + index) & 0xffff, ((value + shift) >> (8 * index)) & 0xff);
    }
  }
  return image;
}

function requirePlaced(
  path: string,
  { assembler, rows }: Listing,
  bases: Bases,
  warn: (message: string) => void,
): void {
  const lacks = (segment: 'code' | 'data'): boolean =>
    bases[segment] === undefined && rows.some((row) => row.segment === segment && (row.cells.length > 0 || row.label));
  const stem = printable(stemOf(path).toUpperCase());
  const linker = assembler === 'M80' ? 'L80 writes with /Y' : 'LINK writes';
  const cure = `put the linked program beside it as ${stem}.COM, or add --symbols for the ${stem}.SYM that ${linker}`;
  if (lacks('code') || (lacks('data') && !rows.some(({ segment, cells }) => segment !== 'data' && cells.length > 0)))
    throw new InputError(
      `${printable(path)} has relative addresses, and nothing tells where they were linked: ${cure} (it needs a public label)`,
    );
  if (lacks('data'))
    warn(`${printable(path)}: nothing tells where its data segment was linked, so those names are left out`);
}

/** `linked` is asked only for a listing with relative addresses. */
export function readListing(
  path: string,
  listing: Listing,
  linked: () => Linked,
  warn: (message: string) => void,
): Module {
  const { rows } = listing;
  const [labels, lengths, loaded] = [labelsOf(listing), lengthsOf(listing), loadedRows(rows)];
  const isRelative = rows.some(({ segment, label, cells }) => segment !== 'absolute' && (cells.length > 0 || label));
  const bases = isRelative ? placeSegments(loaded, labels, linked()) : { absolute: 0 };
  requirePlaced(path, listing, bases, warn);
  const { lineOf, outdated } = findLines(path, listing);
  if (outdated !== undefined)
    warn(
      `${printable(path)} does not match ${printable(outdated)}, so the listing's own lines are used; assemble again`,
    );

  const code = codeLengths(rows, labels, lengths);
  const names: Name[] = [];
  const statements: Statement[] = [];
  let [origin] = rows;
  // A label on a line of its own names what follows.
  let undecided: Name[] = [];
  for (const row of rows) {
    if (!row.isExpansion) origin = row;
    const base = bases[row.segment];
    if (row.address === undefined || base === undefined) continue;
    const [address, length = 0] = [(base + row.address) & 0xffff, lengths.get(row)];
    const kind = isEquated(row) && row.segment === 'absolute' ? 'constant' : 'label';
    const own = (labels.get(row) ?? []).map((name): Name => ({ name, value: address, kind }));
    names.push(...own);
    if (!takesPlace(row)) continue;
    undecided.push(...own);
    const codeBytes = code.get(row);
    if (codeBytes !== undefined) {
      const { file, line } = lineOf(origin);
      const last = statements.at(-1);
      if (last?.line === line && last.file === file && last.address + last.length === address) last.length += codeBytes;
      else statements.push({ file, line, address, length: codeBytes });
    } else if (isData(row.operation)) {
      for (const name of undecided)
        if (name.value === address) Object.assign(name, { kind: 'data', bytes: length || undefined });
    }
    if (length > 0 || isData(row.operation)) undecided = [];
  }
  const image = new Map([...imageOf(loaded, bases)].filter(([address]) => address >= TPA));
  return moduleOf(path, { names, statements, image, listed: imageOf(rows, bases) });
}
