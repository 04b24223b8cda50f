import { realpathSync } from 'node:fs';
import { D64 } from '../disk/d64.ts';
import { FileSystem } from '../disk/file-system.ts';
import type { Volume, VolumeName, VolumeSupply } from '../session/drives/volume.ts';
import { systemDiskBytes } from './firmware.ts';
import { imageVolumeOfBytes, prepareImages } from './image-mount.ts';
import type { Conversion } from './text.ts';
import { openVolume, volumeFromContent } from './volume.ts';

export interface SupplyOptions {
  save?: boolean;
  conversion?: Conversion;
  native?: boolean;
  /** The size of the system that a folder in drive A boots. */
  memory?: number;
  /** Where the folder in drive A looks for a file that it lacks. If given, the bundled utilities come after them. */
  searchFolders?: string[];
  /** A disk in drive A that has no system for the C64 gets the bundled one, as a single program needs. */
  lendsSystem?: boolean;
  onWarning?: (message: string) => void;
}

function identityOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

function bundledUtility(field: string): Uint8Array | undefined {
  if (!field.endsWith('COM')) return undefined;
  const files = new FileSystem(new D64(systemDiskBytes()));
  const file = files.list(0).find((each) => each.field === field);
  return file && files.read(file);
}

/** The host's images and folders, for one session. */
export function hostVolumes(options: SupplyOptions): VolumeSupply {
  const {
    save = true,
    conversion = 'auto',
    native,
    memory,
    searchFolders,
    lendsSystem,
    onWarning: warn = () => {},
  } = options;
  const search = searchFolders && { searchFolders, searchFiles: bundledUtility };
  const opened = new Map<VolumeName, Volume>();
  return {
    prepare: prepareImages,
    open(name, { letter, ...use }): Volume {
      const identity = typeof name === 'string' ? identityOf(name) : name;
      const all = {
        ...use,
        bootable: letter === 'A',
        memory,
        save,
        native,
        lendsSystem,
        conversion,
        warn,
        ...(letter === 'A' && search),
      };
      const volume =
        opened.get(identity) ?? (typeof name === 'string' ? openVolume(name, all) : imageVolumeOfBytes(name, all));
      opened.set(identity, volume);
      return volume;
    },
    restore: volumeFromContent,
  };
}
