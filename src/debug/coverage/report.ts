import { accessSync, constants, mkdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { attempt, statusOf, writeHostFile } from '../../host/files.ts';
import { checkOutputs } from '../../host/output-file.ts';
import { lcovText, shownPath } from './lcov.ts';
import type { Tallies } from './tally.ts';

export const asksForHtml = (path: string): boolean => /[/\\]$/.test(path);

/** Finds out before the run whether the report can be written. Missing folders are made when it is. */
export function checkCoveragePath(path: string, inputs: string[]): void {
  if (!asksForHtml(path) && statusOf(path)?.isDirectory())
    throw new InputError(`${printable(path)} is a folder: for an HTML report in it, write ${printable(path)}/`);
  let folder = resolve(asksForHtml(path) ? path : dirname(path));
  if (!asksForHtml(path) && statusOf(folder)) checkOutputs([{ option: '--coverage', path }], inputs);
  else {
    while (!statusOf(folder) && dirname(folder) !== folder) folder = dirname(folder);
    attempt('write', path, () => accessSync(`${folder}/.`, constants.W_OK));
  }
}

export function idleWarnings({ idle }: Tallies): string[] {
  return idle.map(
    (path) => `no program that ran is the one that ${shownPath(path)} describes; are both from the same build?`,
  );
}

export async function writeCoverage(path: string, tallies: Tallies): Promise<void> {
  const total = tallies.total();
  const files = asksForHtml(path)
    ? Array.from((await import('./html.ts')).htmlFiles(total), ([name, content]) => ({
        path: join(path, name),
        content,
      }))
    : [{ path, content: lcovText(total) }];
  for (const file of files) attempt('write', file.path, () => mkdirSync(dirname(file.path), { recursive: true }));
  checkOutputs(
    files.map((file) => ({ option: '--coverage', path: file.path, holds: 'transcript' })),
    [...total.keys()],
  );
  for (const file of files) writeHostFile(file.path, file.content);
}
