import { accessSync, type BigIntStats, constants, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

const MOST_LINKS = 40;
export const PERMISSION_BITS = 0o7777;
export const WRITE_BITS = 0o222;

/** Undefined if nothing can be found out about the path. */
export function statusOf(path: string, links: 'follow' | 'keep' = 'follow'): BigIntStats | undefined {
  try {
    return (links === 'follow' ? statSync : lstatSync)(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Differs once a file has been written, replaced or removed. */
export function signatureOf(status: BigIntStats | undefined): string {
  return status ? `${status.ino} ${status.size} ${status.mtimeNs} ${status.ctimeNs}` : '';
}

/** Links and hard links to a file are that file. */
export function isSameFile(a: BigIntStats | undefined, b: BigIntStats | undefined): boolean {
  return a !== undefined && b !== undefined && a.dev === b.dev && a.ino === b.ino && a.ino !== 0n;
}

export function canAccess(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

/** Goes by the mode too, so that the superuser's files are as safe as anyone's. */
export function isReadOnly(path: string, status: BigIntStats): boolean {
  return (Number(status.mode) & WRITE_BITS) === 0 || !canAccess(path, constants.W_OK);
}

/** A path, and each that its links lead to in turn. The last need not exist. */
export function linkChain(path: string): string[] {
  const chain = [resolve(path)];
  for (let [last] = chain; chain.length <= MOST_LINKS && statusOf(last, 'keep')?.isSymbolicLink(); chain.push(last)) {
    last = resolve(realpathSync(dirname(last)), readlinkSync(last));
  }
  return chain;
}

/** Where a chain of links ends, even if nothing is there yet. */
export function linkTarget(path: string): string {
  return linkChain(path).pop() ?? path;
}
