import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { flowOf } from '../engine/flow.ts';
import { beginsBlock, isData, isEquate, isInstruction8080 } from './assembly-line.ts';
import { findLines } from './listing-lines.ts';
import { type Listing, MOST_LISTED_BYTES, type Row, sizeOf } from './listing-rows.ts';
import { type Image, type Module, moduleOf, type Name, type Statement } from './module.ts';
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

/** The macros whose definitions reserve no data. */
function codeMacros(rows: Row[]): Set<string> {
  const names = new Set<string>();
  let name: string | undefined;
  for (const { operation, label } of rows) {
    if (operation === 'MACRO') name = label?.toUpperCase();
    else if (isData(operation)) name = undefined;
    else if (operation === 'ENDM' && name !== undefined) names.add(name);
  }
  return names;
}

/** Bytes that the code runs into are code, as the Z80's instructions are in a source for an 8080 assembler. */
function codeRows(rows: Row[], labels: Map<Row, string[]>): Set<Row> {
  const code = new Set<Row>();
  const macros = codeMacros(rows);
  let runsOn = false;
  for (const row of rows) {
    if (MOVES_ELSEWHERE.test(row.operation) || row.hidesBytes) runsOn = false;
    if (row.hidesBytes && macros.has(row.operation)) code.add(row);
    if (row.cells.length === 0) continue;
    const isShort = sizeOf(row.cells) <= LONGEST_INSTRUCTION;
    const isCode: boolean =
      !isData(row.operation) || (runsOn && isShort && (row.isExpansion || !labels.get(row)?.length));
    if (isCode) code.add(row);
    const { kind, isConditional } = flowOf((offset) => row.cells[offset]?.value ?? 0, 0);
    runsOn = isCode && !row.text.includes('!') && (kind === 'plain' || (isConditional && kind !== 'call'));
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

  const code = codeRows(rows, labels);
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
    if (code.has(row)) {
      const { file, line } = lineOf(origin);
      const last = statements.at(-1);
      if (last?.line === line && last.file === file && last.address + last.length === address) last.length += length;
      else statements.push({ file, line, address, length });
    } else if (isData(row.operation)) {
      for (const name of undecided)
        if (name.value === address) Object.assign(name, { kind: 'data', bytes: length || undefined });
    }
    if (length > 0 || isData(row.operation)) undecided = [];
  }
  return moduleOf(path, { names, statements, image: imageOf(loaded, bases), listed: imageOf(rows, bases) });
}
