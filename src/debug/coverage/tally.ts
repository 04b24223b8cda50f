/** What has run of one source file. Plain data, as it comes from worker threads. */
export interface FileTally {
  /** How often each line has run. */
  lines: Map<number, number>;
  functions: Map<string, { line: number; count: number }>;
  /** By line, its conditional instructions in their order. */
  branches: Map<number, Branch[]>;
}

export type Branch = [taken: number, notTaken: number];

/** By the source's absolute path. */
export type Tally = Map<string, FileTally>;

/** For one symbol file. */
export interface ModuleTally {
  path: string;
  hasRun: boolean;
  files: Tally;
}

export function fileIn(tally: Tally, path: string): FileTally {
  const file = tally.get(path) ?? { lines: new Map(), functions: new Map(), branches: new Map() };
  tally.set(path, file);
  return file;
}

export function addTally(sum: Tally, tally: Tally): void {
  for (const [path, added] of tally) {
    const { lines, functions, branches } = fileIn(sum, path);
    for (const [line, count] of added.lines) lines.set(line, count + (lines.get(line) ?? 0));
    for (const [name, { line, count }] of added.functions)
      functions.set(name, { line, count: count + (functions.get(name)?.count ?? 0) });
    for (const [line, own] of added.branches) {
      const all = branches.get(line) ?? [];
      for (const [index, [taken, notTaken]] of own.entries())
        all[index] = [taken + (all[index]?.[0] ?? 0), notTaken + (all[index]?.[1] ?? 0)];
      branches.set(line, all);
    }
  }
}

/** Sums the tallies of any number of runs. */
export class Tallies {
  private readonly modules = new Map<string, ModuleTally>();

  /** A program that has run is known better than from its symbols alone, so that tally replaces the other. */
  add(tallies: ModuleTally[]): void {
    for (const tally of tallies) {
      const known = this.modules.get(tally.path);
      if (!known?.hasRun) this.modules.set(tally.path, tally);
      else if (tally.hasRun) addTally(known.files, tally.files);
    }
  }

  /** The symbol files whose program has not run. */
  get idle(): string[] {
    return [...this.modules.values()].flatMap(({ path, hasRun }) => (hasRun ? [] : path)).sort();
  }

  /** In an order that does not depend on that of the runs. */
  total(): Tally {
    const sum: Tally = new Map();
    for (const [, { files }] of sortedByKey(this.modules)) addTally(sum, files);
    return new Map(
      Array.from(sortedByKey(sum), ([path, { lines, functions, branches }]) => [
        path,
        {
          lines: sortedByKey(lines),
          functions: new Map([...functions].sort(([, a], [, b]) => a.line - b.line)),
          branches: sortedByKey(branches),
        },
      ]),
    );
  }
}

function sortedByKey<Key extends string | number, Value>(map: Map<Key, Value>): Map<Key, Value> {
  return new Map([...map].sort(([a], [b]) => (a < b ? -1 : 1)));
}

export interface Share {
  hit: number;
  found: number;
}

export function sharesOf(files: FileTally[]): Record<keyof FileTally, Share> {
  const share = (counts: number[]): Share => ({
    hit: counts.filter((count) => count > 0).length,
    found: counts.length,
  });
  return {
    lines: share(files.flatMap(({ lines }) => [...lines.values()])),
    functions: share(files.flatMap(({ functions }) => Array.from(functions.values(), ({ count }) => count))),
    branches: share(files.flatMap(({ branches }) => [...branches.values()].flat(2))),
  };
}
