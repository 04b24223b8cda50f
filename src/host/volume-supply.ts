import { realpathSync } from 'node:fs';
import type { Volume, VolumeName, VolumeSupply } from '../session/drives/volume.ts';
import { imageVolumeOfBytes, prepareImages } from './image-mount.ts';
import type { Conversion } from './text.ts';
import { openVolume, volumeFromContent } from './volume.ts';

export interface SupplyOptions {
  save?: boolean;
  conversion?: Conversion;
  native?: boolean;
  /** The size of the system that a folder in drive A boots. */
  memory?: number;
  /** Where the folder in drive A looks for a file that it lacks. */
  searchFolders?: string[];
  /** The script or command. Files that it names go first into a drive that cannot hold its whole folder. */
  wanted?: string;
  /** Say nothing of left-out files that `wanted` does not name. */
  quiet?: boolean;
  onWarning?: (message: string) => void;
}

function identityOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** The host's images and folders, for one session. */
export function hostVolumes(options: SupplyOptions): VolumeSupply {
  const { save = true, conversion = 'auto', native, wanted = '', quiet = false, onWarning: warn = () => {} } = options;
  const { memory } = options;
  const opened = new Map<VolumeName, Volume>();
  return {
    prepare: prepareImages,
    open(name, { letter, ...use }): Volume {
      const identity = typeof name === 'string' ? identityOf(name) : name;
      const all = { ...use, bootable: letter === 'A', memory, save, native, wanted, quiet, conversion, warn };
      const volume =
        opened.get(identity) ?? (typeof name === 'string' ? openVolume(name, all) : imageVolumeOfBytes(name, all));
      opened.set(identity, volume);
      return volume;
    },
    restore: volumeFromContent,
  };
}
