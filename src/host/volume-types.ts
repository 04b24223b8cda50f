import type { VolumeContent } from '../session/drives/volume.ts';
import type { Conversion } from './text.ts';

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
  /** The script or command. The files that it names go first into a drive that cannot hold its whole folder. */
  wanted: string;
  /** Say nothing of left-out files that `wanted` does not name, and swap them in when the guest names them. */
  quiet: boolean;
  /** What a snapshot has in this drive. The image or folder must still hold the same. */
  resume?: VolumeContent;
  conversion: Conversion;
  warn: (message: string) => void;
}
