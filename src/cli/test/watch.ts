import { readdirSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../common/errors.ts';
import { signatureOf, statusOf } from '../../host/files.ts';
import { say } from '../stdio.ts';
import { isSearched } from './find-scripts.ts';
import { runSuite, type TestOptions } from './run-suite.ts';

const POLL_MS = 250;

/** Polling sees files that editors replace, and works alike on every host. */
function survey(paths: Iterable<string>, found: Map<string, string> = new Map()): Map<string, string> {
  for (const path of paths) {
    const status = statusOf(path);
    if (!status?.isDirectory()) found.set(path, signatureOf(status));
    else survey(entriesOf(path), found);
  }
  return found;
}

function entriesOf(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter(isSearched);
    const isLinkToFolder = (path: string): boolean =>
      !!statusOf(path, 'keep')?.isSymbolicLink() && !!statusOf(path)?.isDirectory();
    return names.map((name) => join(folder, name)).filter((path) => !isLinkToFolder(path));
  } catch {
    return [];
  }
}

/** Runs the suite again whenever a file changes beside its scripts or on their disks. A signal ends it. */
export async function watchSuite(roots: string[], options: TestOptions): Promise<never> {
  const watched = new Set(roots.map((root) => resolve(statusOf(root)?.isFile() ? dirname(root) : root)));
  for (const path of options.symbols ?? []) watched.add(resolve(path));
  const reports = [options.junit, ...(options.coverage ?? [])].flatMap((path) => (path ? resolve(path) : []));
  const isReport = (path: string): boolean => reports.some((each) => path === each || path.startsWith(each + sep));
  const written = new Set<string>();
  for (let isFirst = true; ; isFirst = false) {
    const before = survey(watched);
    try {
      const { results } = await runSuite(roots, options);
      const disks = results.flatMap((result) => result.disks).filter((disk) => !watched.has(disk));
      for (const [path, signature] of survey(disks)) if (!before.has(path)) before.set(path, signature);
      for (const disk of disks) watched.add(disk);
    } catch (error) {
      if (isFirst || !(error instanceof InputError)) throw error;
      say(error.message);
    }
    // A file that changes during one run may be the user's edit. One that does so again is the suite's own output.
    const changedSince = (old: Map<string, string>): string[] => {
      const now = survey(watched);
      return [...new Set([...old.keys(), ...now.keys()])].filter((path) => old.get(path) !== now.get(path));
    };
    const edited = changedSince(before).filter((path) => !written.has(path) && !isReport(path));
    written.clear();
    for (const path of changedSince(before)) written.add(path);
    if (edited.length > 0) continue;
    const idle = survey(watched);
    say('waiting for changes; Ctrl-C ends');
    while (changedSince(idle).length === 0) await sleep(POLL_MS);
  }
}
