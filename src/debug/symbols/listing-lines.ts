import { resolve } from 'node:path';
import type { Listing, Row } from './listing-rows.ts';
import type { SourceLine } from './module.ts';
import { Sources, stemOf } from './project-files.ts';

interface KeyedLine extends SourceLine {
  key: string;
}

const SOURCE_TYPES = { ASM: ['asm'], RMAC: ['asm'], M80: ['mac', 'asm', 'z80'] };
const INCLUDE = /^(?:[\w?@.$]+:+)?\s*(?:\$?INCLUDE|MACLIB)\s+(?:[A-P]:)?([^\s;]+)/i;
/** With any of these, a listing may leave lines out. */
const HIDES_LINES = /^(\.XLIST|\.[ST]FCOND|\$-?PRINT|\$[-+*]|\*LIST|IF|COND|\.COMMENT)/;
const KEY_CHARACTERS = 24;
const MOST_INCLUDED_FILES = 200;
const MOST_CANDIDATES = 64;
const COMPARED_ROWS = 8;

/**
 * What a line and its copy in a listing have in common: listings change case, cut long lines, and lose all but ASCII.
 * In ASM a "!" ends a comment.
 */
function keyOf(text: string): string {
  const [code] = text.split(/[;'"]/, 1);
  const key = code
    .replace(/^\*.*/s, '')
    .replace(/[^!-~]/g, '')
    .slice(0, KEY_CHARACTERS)
    .toUpperCase();
  return key === '' && text.includes('!') ? '!' : key;
}

/** The lines that hold more than a comment, with M80's included files in their places. */
function sourceLines(main: string, sources: Sources, includes: boolean): KeyedLine[] {
  const keyed: KeyedLine[] = [];
  let files = 0;
  const add = (file: string, includers: string[]): void => {
    for (const [index, text] of sources.lines(file).entries()) {
      const key = keyOf(text);
      if (key !== '') keyed.push({ file, line: index + 1, key });
      const name = includes ? INCLUDE.exec(text)?.[1] : undefined;
      const included = name && (sources.find(name) ?? sources.find(`${name}.mac`));
      if (included && !includers.includes(included) && files++ < MOST_INCLUDED_FILES)
        add(included, [...includers, included]);
    }
  };
  add(main, [main]);
  return keyed;
}

function firstAtLeast(sorted: number[], least: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** For each key, its line. Where lines were left out, the listing goes on at the place that most rows agree with. */
function align(keys: string[], lines: KeyedLine[]): (number | undefined)[] {
  const places = new Map<string, number[]>();
  for (const [index, { key }] of lines.entries()) places.get(key)?.push(index) ?? places.set(key, [index]);
  let next = 0;
  return keys.map((key, row) => {
    const agreement = (place: number): number => {
      let count = 0;
      while (count < COMPARED_ROWS && row + count < keys.length && lines[place + count]?.key === keys[row + count])
        count++;
      return count;
    };
    if (lines[next]?.key === key) return next++;
    const all = places.get(key) ?? [];
    const first = firstAtLeast(all, next);
    const candidates = all.slice(first, first + MOST_CANDIDATES);
    if (candidates.length === 0) return undefined;
    next = candidates.reduce((best, place) => (agreement(place) > agreement(best) ? place : best));
    return next++;
  });
}

export interface ListedLines {
  lineOf(row: Row): SourceLine;
  /** A source that has been changed since the listing was made. */
  outdated?: string;
}

/** Listings have no line numbers, so their rows are sought in the source. Without one, the listing stands in for it. */
export function findLines(path: string, { assembler, rows }: Listing): ListedLines {
  const inListing = ({ listingLine }: Row): SourceLine => ({ file: resolve(path), line: listingLine });
  const sources = new Sources(path);
  const candidates = SOURCE_TYPES[assembler].flatMap((type) => sources.find(`${stemOf(path)}.${type}`) ?? []);
  for (const main of candidates) {
    const lines = sourceLines(main, sources, assembler === 'M80');
    const hasIncludes = lines.some(({ file }) => file !== main);
    const sought = rows.filter((row) => !row.isExpansion && keyOf(row.text) !== '' && (hasIncludes || !row.isIncluded));
    const places = align(
      sought.map(({ text }) => keyOf(text)),
      lines,
    );
    const found = new Map(sought.map((row, index) => [row, lines[places[index] ?? -1]]));
    const lacksCode = sought.some((row) => row.cells.length > 0 && !row.isIncluded && !found.get(row));
    const listed = new Set(found.values());
    const lastListed = lines.findLastIndex((line) => listed.has(line));
    const hasMore = lines.slice(0, lastListed).some((line) => !listed.has(line) && line.key !== '!');
    if (lacksCode || (hasMore && !lines.some(({ key }) => HIDES_LINES.test(key)))) continue;
    return { lineOf: (row) => found.get(row) ?? inListing(row) };
  }
  return { lineOf: inListing, outdated: candidates[0] };
}
