import { InputError } from '../common/errors.ts';
import { SparseDisk } from '../disk/sparse-disk.ts';
import { sameBytes, statusOf } from './files.ts';
import { FolderVolume } from './folder/folder-volume.ts';
import { decodeImage, ImageFile } from './image-file.ts';
import { ImageVolume } from './image-volume.ts';
import type { Volume, VolumeContent, VolumeOptions } from './volume-types.ts';

export type { Unfinished, Volume, VolumeContent, VolumeOptions } from './volume-types.ts';

/** An image or a folder of the host. */
export function openVolume(path: string, options: VolumeOptions): Volume {
  if (statusOf(path)?.isDirectory()) return new FolderVolume(path, options);
  const file = new ImageFile(path, options.save && !options.writeProtect ? 'write' : 'read');
  try {
    const disk = ImageVolume.readDisk(file, options);
    const { resume } = options;
    if (resume && !sameBytes(resume.bytes, disk.bytes)) {
      throw new InputError(`${file.title} has changed since the snapshot; leave it out to use the snapshot's own copy`);
    }
    return new ImageVolume(disk, path, { file, options });
  } catch (error) {
    file.close();
    throw error;
  }
}

/** A copy of a D64's bytes, which is never saved. */
export function memoryVolume(bytes: Uint8Array): Volume {
  return new ImageVolume(decodeImage(bytes, 'the disk'), undefined);
}

/** A disk in memory that holds what `Volume.content` gave. */
export function volumeFromContent(content: VolumeContent): Volume {
  if (content.format === 'd64') return memoryVolume(content.bytes);
  const disk = SparseDisk.fromContent(content);
  const writesAtStart = disk.writes;
  return {
    medium: disk,
    kind: 'memory',
    path: undefined,
    get hasUnsavedChanges(): boolean {
      return disk.writes > writesAtStart;
    },
    flush(): void {},
    refresh(): void {},
    close(): void {},
    content: () => disk.content(),
  };
}
