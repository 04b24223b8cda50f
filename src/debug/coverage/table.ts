import { shownPath } from './lcov.ts';
import { type FileTally, type Share, sharesOf, type Tally } from './tally.ts';

export interface Gap {
  line: number;
  lastLine: number;
  what: 'not run' | 'never taken' | 'always taken';
}

const MOST_LISTED_GAPS = 8;

/** Rounded down, so that 100% means all. */
export function percentText({ hit, found }: Share): string {
  return `${(found === 0 ? 100 : Math.floor((1000 * hit) / found) / 10).toFixed(1)}%`;
}

/** Stretches of lines that have not run, and conditions that have gone only one way. */
export function gapsOf({ lines, branches }: FileTally): Gap[] {
  const gaps: Gap[] = [];
  let open: Gap | undefined;
  for (const [line, count] of lines) {
    if (count === 0 && open) open.lastLine = line;
    else open = count === 0 ? { line, lastLine: line, what: 'not run' } : undefined;
    if (open?.line === line) gaps.push(open);
    const ways = (branches.get(line) ?? []).filter(([taken, notTaken]) => (taken === 0) !== (notTaken === 0));
    if (ways.length > 0) gaps.push({ line, lastLine: line, what: ways[0][0] === 0 ? 'never taken' : 'always taken' });
  }
  return gaps;
}

function gapLines(file: FileTally): string[] {
  const gaps = gapsOf(file);
  return (['not run', 'never taken', 'always taken'] as const).flatMap((wanted) => {
    const places = gaps
      .filter(({ what }) => what === wanted)
      .map(({ line, lastLine }) => (line === lastLine ? `${line}` : `${line}-${lastLine}`));
    const more = places.length > MOST_LISTED_GAPS ? ` and ${places.length - MOST_LISTED_GAPS} more` : '';
    return places.length === 0 ? [] : `  ${wanted}: ${places.slice(0, MOST_LISTED_GAPS).join(', ')}${more}`;
  });
}

export function coverageTable(tally: Tally): string[] {
  const width = Math.max('all files'.length, ...Array.from(tally.keys(), (path) => shownPath(path).length));
  const row = (name: string, cells: string[]): string =>
    name.padEnd(width) + cells.map((cell) => cell.padStart(19)).join('');
  const cellsOf = (files: FileTally[]): string[] =>
    Object.values(sharesOf(files)).map((share) => `${share.hit}/${share.found} ${percentText(share).padStart(6)}`);
  return [
    row('coverage', ['lines', 'functions', 'branches']),
    ...[...tally].flatMap(([path, file]) => [row(shownPath(path), cellsOf([file])), ...gapLines(file)]),
    ...(tally.size > 1 ? [row('all files', cellsOf([...tally.values()]))] : []),
  ];
}
