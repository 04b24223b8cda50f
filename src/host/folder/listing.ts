import { type Dirent, readdirSync, realpathSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileKey, LAST_USER } from '../../disk/directory.ts';
import { fieldOf } from '../../disk/names.ts';
import { attempt, statusOf } from '../files.ts';

/** A file of the folder, and the name that it has in CP/M. */
export interface HostFile {
  /** From the folder. */
  path: string;
  user: number;
  field: string;
}

export interface Listing {
  /** By `fileKey`, in the order of their names. */
  files: Map<string, HostFile>;
  /** Paths that the guest will not see, by the reason. */
  skipped: Record<'badName' | 'collision' | 'link', string[]>;
  /** Those of them that have a CP/M name all the same, by `fileKey`. */
  hidden: Map<string, HostFile>;
}

/** A SUBMIT job belongs to one machine. Left in the folder, it would run in the next that starts there. */
export const JOB_FIELD = '$$$     SUB';

/** User areas other than 0 are subfolders. */
export function userFolder(user: number): string {
  return user === 0 ? '' : `user${user}`;
}

function userOf(entry: Dirent): number | undefined {
  const user = Number(/^user([1-9]\d?)$/.exec(entry.name)?.[1]);
  return user <= LAST_USER && entry.isDirectory() ? user : undefined;
}

/** Whether a path, with its links followed, lies within `folder`, which is a real path. */
export function staysWithin(folder: string, path: string): boolean {
  try {
    return `${realpathSync(join(folder, path))}${sep}`.startsWith(join(folder, sep));
  } catch {
    return false;
  }
}

function listArea(folder: string, user: number, listing: Listing): void {
  const { files, skipped, hidden } = listing;
  const area = join(folder, userFolder(user));
  const colliding = new Set<string>();
  for (const entry of attempt('read', area, () => readdirSync(area, { withFileTypes: true }))) {
    const path = user === 0 ? entry.name : join(userFolder(user), entry.name);
    const otherUser = user === 0 ? userOf(entry) : undefined;
    if (otherUser !== undefined) listArea(folder, otherUser, listing);
    const isFile = entry.isFile() || (entry.isSymbolicLink() && statusOf(join(folder, path))?.isFile());
    if (!isFile || entry.name.startsWith('.')) continue;
    const field = fieldOf(entry.name);
    if (field === undefined) skipped.badName.push(path);
    if (field === undefined || field === JOB_FIELD) continue;
    const file = { path, user, field };
    const key = fileKey(file);
    const twin = files.get(key);
    if (entry.isSymbolicLink() && !staysWithin(folder, path)) skipped.link.push(path);
    else if (twin || colliding.has(key)) {
      skipped.collision.push(...(twin ? [twin.path] : []), path);
      colliding.add(key);
      files.delete(key);
    } else {
      files.set(key, file);
      continue;
    }
    hidden.set(key, file);
  }
}

/** Looks only at names, so that a huge folder costs little. */
export function listFolder(folder: string): Listing {
  const listing: Listing = { files: new Map(), skipped: { badName: [], collision: [], link: [] }, hidden: new Map() };
  listArea(folder, 0, listing);
  return { ...listing, files: new Map([...listing.files].sort(([a], [b]) => (a < b ? -1 : 1))) };
}
