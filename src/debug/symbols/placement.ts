import type { Cell, Row, Segment } from './listing-rows.ts';
import { type Image, type Name, TPA } from './module.ts';

/** What is added to the addresses of each segment. */
export type Bases = Partial<Record<Segment, number>>;

/** What a linker has left behind. */
export interface Linked {
  publics: Name[];
  images: Image[];
}

interface PlacedCell extends Cell {
  offset: number;
}

/** L80 and LINK keep no more of a name. */
const SIGNIFICANT_CHARACTERS = 6;
const DECLARATION = /^\s*(?:PUBLIC|GLOBAL|ENTRY)\s+([^;]*)/i;

const shortName = (name: string): string => name.toUpperCase().slice(0, SIGNIFICANT_CHARACTERS);

export function cellsOf({ address = 0, cells }: Row): PlacedCell[] {
  let offset = address;
  return cells.map((cell) => {
    offset += cell.bytes;
    return { ...cell, offset: offset - cell.bytes };
  });
}

/** The bases that the segment's own cells imply if it lies at `base`; undefined if it does not lie there. */
function basesAt(segment: Segment, base: number, cells: PlacedCell[], image: Image): Bases | undefined {
  const bases: Bases = { absolute: 0, [segment]: base };
  for (const { offset, value, bytes, segment: target } of cells) {
    const [low, high] = [image.get(base + offset), bytes === 2 ? image.get(base + offset + 1) : 0];
    if (low === undefined || high === undefined) return undefined;
    if (target === 'unknown') continue;
    const implied = ((low | (high << 8)) - value) & 0xffff;
    bases[target] ??= implied;
    if (bases[target] !== implied) return undefined;
  }
  return bases;
}

/** So that a wrong place fails at once, even in a long run of equal bytes. */
function rarestFirst(cells: PlacedCell[]): PlacedCell[] {
  const counts = new Uint32Array(0x10000);
  for (const { value } of cells) counts[value & 0xffff]++;
  return cells.sort((a, b) => counts[a.value & 0xffff] - counts[b.value & 0xffff]);
}

function fromImage(segment: Segment, cells: PlacedCell[], image: Image, hint: number | undefined): Bases | undefined {
  if (cells.length === 0) return undefined;
  const hinted = hint === undefined ? undefined : basesAt(segment, hint, cells, image);
  if (hinted) return hinted;
  let found: Bases | undefined;
  for (const address of image.keys()) {
    const bases = address < cells[0].offset ? undefined : basesAt(segment, address - cells[0].offset, cells, image);
    if (bases && found) return undefined;
    found ??= bases;
  }
  return found;
}

function fromPublics(rows: Row[], labels: Map<Row, string[]>, publics: Name[]): Bases {
  const values = new Map(publics.map(({ name, value }) => [shortName(name), value]));
  const declared = new Set(
    rows
      .flatMap(({ text, label = '', isPublic }) => (isPublic ? label : (DECLARATION.exec(text)?.[1].split(',') ?? [])))
      .map((name) => shortName(name.trim())),
  );
  const bases: Bases = {};
  for (const [{ address = 0, segment }, names] of labels) {
    for (const name of names.map(shortName).filter((each) => declared.has(each))) {
      const value = values.get(name) ?? 0;
      // RMAC's own .SYM file has the addresses as they were before linking.
      if (value >= TPA && value > address) bases[segment] ??= value - address;
    }
  }
  return bases;
}

/** Finds where the linker put a listing's segments: by their bytes in the linked program, or by a public name. */
export function placeSegments(rows: Row[], labels: Map<Row, string[]>, { publics, images }: Linked): Bases {
  const named = fromPublics(rows, labels, publics);
  let bases: Bases = {};
  for (const segment of ['absolute', 'code', 'data'] as const) {
    const cells = rarestFirst(rows.filter((row) => row.segment === segment).flatMap(cellsOf));
    for (const image of images) {
      if (bases[segment] !== undefined) break;
      const found =
        segment === 'absolute'
          ? cells.length > 0 && basesAt(segment, 0, cells, image)
          : fromImage(segment, cells, image, named[segment]);
      bases = { ...(found || {}), ...bases };
    }
  }
  return { ...named, ...bases, absolute: 0, unknown: undefined };
}
