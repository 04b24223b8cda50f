import { type Dirent, readdirSync, realpathSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { fileKey, LAST_USER } from '../../disk/directory.ts';
import { fieldMatches, fieldOf, JOB_FIELD, truncatedField } from '../../disk/names.ts';
import { attempt, statusOf } from '../files.ts';

/** A file of the folder, and the name that it has in CP/M. */
export interface ListedFile {
  /** From the folder. */
  path: string;
  user: number;
  field: string;
  key: string;
}

/** A file that has a CP/M name, but that the guest must not see. */
export interface BarredFile extends ListedFile {
  reason: 'collision' | 'link';
}

/** The names in a folder. */
export class Listing {
  /** By `fileKey`. */
  readonly files = new Map<string, ListedFile>();
  readonly barred: BarredFile[] = [];
  /** Files whose names do not fit 8.3. */
  readonly misnamed: { path: string; user: number; cutField?: string }[] = [];

  private names: Set<string> | undefined;

  /** Notes a file that we have put in the folder. */
  add(path: string, user: number): void {
    const file = listed(path, basename(path), user);
    if (file && !this.files.has(file.key)) this.files.set(file.key, file);
  }

  remove(path: string, user: number): void {
    const key = listed(path, basename(path), user)?.key ?? '';
    if (this.files.get(key)?.path === path) this.files.delete(key);
  }

  /** The misnamed files that a field would fit, were their names cut to 8.3. */
  misnamedFitting(pattern: string): Listing['misnamed'] {
    return this.misnamed.filter((file) => {
      file.cutField ??= truncatedField(basename(file.path));
      return fieldMatches(pattern, file.cutField);
    });
  }

  /** Whether a file has this name, with or without its type. It is in upper case, and one that the CCP misreads. */
  hasOddName(name: string): boolean {
    if (!this.names) {
      const odd = [...[...this.files.values()].filter(({ field }) => field.includes('_')), ...this.misnamed];
      const names = odd.map(({ path }) => basename(path).toUpperCase());
      this.names = new Set(names.flatMap((each) => [each, each.replace(/\.[^.]*$/, '')]));
    }
    return this.names.has(name);
  }

  /** The path of the file that has this key, even if the guest cannot see it. */
  pathOf(key: string): string | undefined {
    return (this.files.get(key) ?? this.barred.find((file) => file.key === key))?.path;
  }
}

function listed(path: string, name: string, user: number): ListedFile | undefined {
  const field = fieldOf(name);
  return field === undefined ? undefined : { path, user, field, key: fileKey({ user, field }) };
}

/** User areas other than 0 are subfolders. */
export function userFolder(user: number): string {
  return user === 0 ? '' : `user${user}`;
}

function userOf(entry: Dirent): number | undefined {
  const user = Number(/^user([1-9]\d?)$/.exec(entry.name)?.[1]);
  return user <= LAST_USER ? user : undefined;
}

/** Whether a path, with its links followed, lies within `folder`, which is a real path. */
export function staysWithin(folder: string, path: string): boolean {
  try {
    return `${realpathSync.native(join(folder, path))}${sep}`.startsWith(join(folder, sep));
  } catch {
    return false;
  }
}

function listArea(folder: string, user: number, listing: Listing): void {
  const { files, barred, misnamed } = listing;
  const area = join(folder, userFolder(user));
  const colliding = new Set<string>();
  for (const entry of attempt('read', area, () => readdirSync(area, { withFileTypes: true }))) {
    const path = user === 0 ? entry.name : join(userFolder(user), entry.name);
    const otherUser = user === 0 && entry.isDirectory() ? userOf(entry) : undefined;
    if (otherUser !== undefined) listArea(folder, otherUser, listing);
    const isFile = entry.isFile() || (entry.isSymbolicLink() && statusOf(join(folder, path))?.isFile());
    if (!isFile || entry.name.startsWith('.')) continue;
    const file = listed(path, entry.name, user);
    if (!file) misnamed.push({ path, user });
    // A SUBMIT job belongs to one machine. Left in the folder, it would run in the next that starts there.
    if (!file || file.field === JOB_FIELD) continue;
    const twin = files.get(file.key);
    if (entry.isSymbolicLink() && !staysWithin(folder, path)) barred.push({ ...file, reason: 'link' });
    else if (twin || colliding.has(file.key)) {
      for (const each of twin ? [twin, file] : [file]) barred.push({ ...each, reason: 'collision' });
      colliding.add(file.key);
      files.delete(file.key);
    } else files.set(file.key, file);
  }
}

/** Looks only at names, so that a huge folder costs little. */
export function listFolder(folder: string): Listing {
  const listing = new Listing();
  listArea(folder, 0, listing);
  return listing;
}
