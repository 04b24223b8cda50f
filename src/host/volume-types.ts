import type { VolumeContent } from '../session/drives/volume.ts';
import type { Conversion } from './text.ts';

export type { DriveTables } from '../session/drives/folder-files.ts';
export type { Unfinished, Volume, VolumeContent } from '../session/drives/volume.ts';

export interface VolumeOptions {
  save: boolean;
  writeProtect: boolean;
  /** Whether a folder gets the large format, which only the bundled system knows. */
  large: boolean;
  /** Whether the system can read the C128's formats. */
  c128?: boolean;
  /** A folder gets the bundled system. */
  bootable: boolean;
  /** The size of that system, if not the default. */
  memory?: number;
  /** The machine is about to start from it, so an image without a system is refused. */
  boots: boolean;
  /** For the READY prompt: an image need not be a CP/M disk, nor have a system. */
  native?: boolean;
  /** A disk that has no system for the C64 gets the bundled one, and is not refused. */
  lendsSystem?: boolean;
  /** Where a folder looks, in order, for a file that the guest opens and it lacks. */
  searchFolders?: readonly string[];
  /** Where it looks last, by the file's name field. */
  searchFiles?: (field: string) => Uint8Array | undefined;
  /** What a snapshot has in this drive. The image or folder must still hold the same. */
  resume?: VolumeContent;
  conversion: Conversion;
  warn: (message: string) => void;
}
