import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { fileKey } from '../../disk/directory.ts';
import { FileSystem } from '../../disk/file-system.ts';
import { sameBytes } from '../files.ts';
import { toCpmFile, toHostFile } from '../text.ts';
import { pairingOf, readContent } from './host-content.ts';
import { JOB_FIELD, listFolder } from './listing.ts';
import type { Mirror } from './mirror.ts';

/** Pairs the files on a snapshot's disk with the folder's, which must be the same. */
export function adoptFiles(mirror: Mirror): void {
  const { folder, disk, pairings, unseen, options } = mirror;
  const listing = listFolder(folder);
  const files = new FileSystem(disk);
  for (const [key, file] of [...listing.hidden, ...listing.files]) unseen.set(key, file);
  for (const file of files.list().filter(({ field }) => field !== JOB_FIELD)) {
    const { name } = file;
    const hostFile = listing.files.get(fileKey(file));
    const host = hostFile && readContent(mirror, hostFile, disk.format.blocks * disk.format.blockBytes);
    const content = files.read(file);
    const asReloaded = toCpmFile(name, toHostFile(name, content, options.conversion), options.conversion);
    if (!host || ![content, asReloaded].some((bytes) => sameBytes(bytes, host.content))) {
      throw new InputError(`${printable(folder)} has changed since the snapshot: ${printable(name)} is not the same`);
    }
    pairings.set(fileKey(file), pairingOf(mirror, file, { ...host, content }));
    unseen.delete(fileKey(file));
    disk.markSaved(file);
  }
}
