import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { type CpmFile, fileKey } from '../../disk/directory.ts';
import { FileSystem } from '../../disk/file-system.ts';
import type { Unfinished } from '../../session/drives/volume.ts';
import { sameBytes } from '../files.ts';
import { toCpmFile, toHostFile } from '../text.ts';
import { fitsPattern } from './demand.ts';
import type { Content } from './host-file.ts';
import type { Mirror } from './mirror.ts';

/** Whether the host's bytes are those that the CP/M file came from, or was saved as. */
function agrees({ options: { conversion } }: Mirror, name: string, cpm: Uint8Array, content: Content): boolean {
  if (sameBytes(cpm, content.cpm)) return true;
  const saved = toHostFile(name, cpm, conversion, { writtenAs: 'stream' });
  // A file keeps its bytes when it is renamed to a type that is converted otherwise.
  const underOtherTypes = (['text', 'binary'] as const).map((each) => toCpmFile(name, content.host, each));
  return (
    sameBytes(toCpmFile(name, saved, conversion), content.cpm) || underOtherTypes.some((bytes) => sameBytes(bytes, cpm))
  );
}

/** Pairs the files on a snapshot's disk with the folder's, which must be the same but for the guest's unfinished work. */
export function adoptFiles(mirror: Mirror, files: CpmFile[], { unclosed, changing }: Unfinished): void {
  const { disk, listing } = mirror;
  for (const file of files) {
    const listed = listing.files.get(fileKey(file)) ?? listing.files.get(fileKey(file).toUpperCase());
    const host = listed && mirror.candidate(listed, mirror.diskBytes, () => {})?.host;
    const content = host?.load();
    const cpm = new FileSystem(disk).read(file);
    const isUnclosed = unclosed.some((pattern) => fitsPattern(pattern, file));
    if (host && content && !isUnclosed && agrees(mirror, file.name, cpm, content)) {
      host.content = { host: content.host, cpm };
      mirror.pair(file, host);
      disk.markSaved(file);
    } else if (isUnclosed) {
      if (host) mirror.pairAsErased(file, host);
    } else if (!changing.some((pattern) => fitsPattern(pattern, file))) {
      throw new InputError(
        `${printable(mirror.folder)} has changed since the snapshot: ${printable(file.name)} is not the same`,
      );
    }
  }
  mirror.isOverfull = listing.files.size > mirror.pairings.size;
}
