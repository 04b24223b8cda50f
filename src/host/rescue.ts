import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { printable } from '../common/text.ts';
import { FileSystem } from '../disk/file-system.ts';
import { hostNameOf } from '../disk/names.ts';
import { SparseDisk } from '../disk/sparse-disk.ts';
import type { Drives } from '../session/drives/drives.ts';
import type { VolumeContent } from '../session/drives/volume.ts';
import { statusOf, temporaryFolder } from './files.ts';
import { userFolder } from './folder/listing.ts';

const D71_BYTES = 349_696;
const D81_BYTES = 819_200;

function suffixOf({ format, bytes }: VolumeContent): string {
  if (format !== 'd64') return '';
  if (bytes.length >= D81_BYTES) return '.d81';
  return bytes.length >= D71_BYTES ? '.d71' : '.d64';
}

/** A disk that no image can hold becomes a folder, whose files are not converted. */
function write(path: string, content: VolumeContent): void {
  if (content.format === 'd64') {
    writeFileSync(path, content.bytes, { flag: 'wx' });
    return;
  }
  const files = new FileSystem(SparseDisk.fromContent(content));
  mkdirSync(path);
  for (const file of files.list()) {
    const target = join(path, userFolder(file.user), hostNameOf(file.field, 'exact'));
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, files.read(file));
  }
}

function rescue(letter: string, content: VolumeContent, folder: string): string {
  for (let number = 1; ; number++) {
    const path = resolve(folder, `c64cpm-rescued-${letter.toLowerCase()}-${number}${suffixOf(content)}`);
    if (statusOf(path, 'keep')) continue;
    write(path, content);
    return path;
  }
}

/**
 * Writes each disk that has unsaved changes under a new name, in the current folder or else the temporary one.
 * It returns a message for each, and throws nothing, as it is for the handlers of errors.
 */
export function rescueDisks(drives: Drives, folders: string[] = ['.', temporaryFolder()]): string[] {
  return drives.unsaved().map(({ letter, volume }) => {
    let cause = '';
    for (const folder of folders) {
      try {
        return printable(
          `the disk in drive ${letter} had unsaved changes, and is kept as ${rescue(letter, volume.content(), folder)}`,
        );
      } catch (error) {
        cause = (error as Error).message;
      }
    }
    return printable(`the unsaved changes to the disk in drive ${letter} could not be kept: ${cause}`);
  });
}
