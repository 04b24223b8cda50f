import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join, normalize } from 'node:path';
import { attempt, statusOf } from '../../host/files.ts';

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

export function isSearched(name: string): boolean {
  return !name.startsWith('.') && name !== 'node_modules';
}

/** Links to folders are not followed, as they can go round in a circle. */
function scriptsIn(folder: string): string[] {
  const entries = attempt('read', folder, () => readdirSync(folder, { withFileTypes: true }));
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!isSearched(entry.name)) return [];
    if (entry.isDirectory()) return scriptsIn(path);
    return /\.sub$/i.test(entry.name) && entry.name.toUpperCase() !== '$$$.SUB' && statusOf(path)?.isFile() ? path : [];
  });
}

/** Each script once, in an order that no host's locale changes. */
export function findScripts(roots: string[]): string[] {
  const paths = roots.flatMap((root) =>
    attempt('read', root, () => statSync(root)).isDirectory() ? scriptsIn(root) : normalize(root),
  );
  const byTarget = new Map(paths.sort().map((path) => [attempt('read', path, () => realpathSync(path)), path]));
  return [...byTarget.values()].sort();
}

export function inShard(scripts: string[], { index, count }: Shard = { index: 1, count: 1 }): string[] {
  return scripts.filter((_, position) => position % count === index - 1);
}
