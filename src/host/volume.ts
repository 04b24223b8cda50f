import { SparseDisk } from '../disk/sparse-disk.ts';
import { statusOf } from './files.ts';
import { FolderVolume } from './folder/folder-volume.ts';
import { imageVolumeOfContent, openImageVolume } from './image-mount.ts';
import type { Volume, VolumeContent, VolumeOptions } from './volume-types.ts';

export type { Unfinished, Volume, VolumeContent, VolumeOptions } from './volume-types.ts';

/** An image, a library or a folder of the host. */
export function openVolume(path: string, options: VolumeOptions): Volume {
  return statusOf(path)?.isDirectory() ? new FolderVolume(path, options) : openImageVolume(path, options);
}

/** A disk in memory that holds what `Volume.content` gave. */
export function volumeFromContent(content: VolumeContent): Volume {
  if (content.format === 'd64') return imageVolumeOfContent(content);
  const disk = SparseDisk.fromContent(content);
  const writesAtStart = disk.writes;
  return {
    medium: disk,
    kind: 'memory',
    path: undefined,
    readOnly: content.readOnly,
    get hasUnsavedChanges(): boolean {
      return disk.writes > writesAtStart;
    },
    flush(): void {},
    refresh(): void {},
    close(): void {},
    content: () => ({ ...disk.content(), ...(content.readOnly && { readOnly: true }) }),
  };
}
