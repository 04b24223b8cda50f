import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import type { D64 } from '../../disk/d64.ts';
import type { CpmFile } from '../../disk/directory.ts';
import { FileSystem } from '../../disk/file-system.ts';
import { requireKind } from '../../disk/identify.ts';
import { sameBytes } from '../../host/files.ts';
import { ImageFile } from '../../host/image-file.ts';
import { say } from '../stdio.ts';

export interface DiskOptions {
  user?: number;
  force?: boolean;
  json?: boolean;
}

function readCpmDisk(file: ImageFile): D64 {
  const disk = file.read();
  requireKind(disk, file.title);
  return disk;
}

export function readImage(path: string): D64 {
  return readCpmDisk(new ImageFile(path, 'read'));
}

/** The image is saved only if all of `edit` succeeds and has changed it. */
export function editImage(path: string, edit: (files: FileSystem, disk: D64) => void): void {
  const file = new ImageFile(path, 'write');
  try {
    const disk = readCpmDisk(file);
    const before = disk.bytes.slice();
    edit(new FileSystem(disk), disk);
    if (!sameBytes(before, disk.bytes)) file.save(disk, say);
  } finally {
    file.close();
  }
}

/** Each file once. A pattern that fits none is an error. */
export function matchAll(files: FileSystem, patterns: string[], user: number = 0): CpmFile[] {
  const matches = patterns.flatMap((pattern) => {
    const found = files.match(pattern, user);
    return found.length > 0 ? found : [files.require(pattern, user)];
  });
  return [...new Map(matches.map((file) => [file.field, file])).values()];
}

export function requireWritable({ name, readOnly }: CpmFile, { force }: DiskOptions): void {
  if (readOnly && !force) throw new InputError(`${printable(name)} is read-only: use --force, or attrib -ro`);
}

/** Makes way for a new file of this name, if the user allows it. */
export function clearName(files: FileSystem, field: string, { user = 0, force }: DiskOptions): void {
  const old = files.list(user).find((file) => file.field === field);
  if (!old) return;
  if (!force) throw new InputError(`${printable(old.name)} exists on the image: use --force to replace it`);
  files.remove(old);
}
