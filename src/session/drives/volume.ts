import type { C128FormatName } from '../../disk/image-formats.ts';
import type { Medium } from '../../disk/medium.ts';
import type { SparseContent } from '../../disk/sparse-disk.ts';
import type { DriveLetter } from '../options.ts';
import type { FolderFiles } from './folder-files.ts';

/** A name that the host knows a disk by, or the bytes of an image, which is then held in memory. */
export type VolumeName = string | Uint8Array;

/** The bytes of an image, which may also be a D71 or D81. */
export interface ImageContent {
  format: 'd64';
  bytes: Uint8Array;
  /** The guest sees the image through a view of this format. */
  c128Format?: C128FormatName;
  /** A D64 whose system that view boots. */
  system?: Uint8Array;
}

/** Everything on a disk, as plain data. */
export type VolumeContent = (ImageContent | SparseContent) & { readOnly?: boolean };

/** A name field, in which `?` stands for any character, in one user area or in all. */
export interface FilePattern {
  user: number | undefined;
  field: string;
}

/** What the guest is in the middle of. */
export interface Unfinished {
  /** Files that are being written or erased. */
  changing: readonly FilePattern[];
  /** Files that were made and never closed, so that the directory does not know their content. */
  unclosed: readonly FilePattern[];
  /** The BDOS may have changed only some of a file's directory entries so far. */
  changingDirectory: boolean;
}

export const NOTHING_UNFINISHED: Unfinished = { changing: [], unclosed: [], changingDirectory: false };

/** A disk for a drive, and the place on the host that it is saved to. */
export interface Volume {
  readonly medium: Medium;
  readonly kind: 'image' | 'folder' | 'memory';
  /** Undefined in memory. */
  readonly path: string | undefined;
  /** It is write-protected in any drive, as it cannot be saved. */
  readonly readOnly?: boolean;
  readonly hasUnsavedChanges: boolean;
  /** Saves finished work. It costs next to nothing when there is none, and never changes what the guest sees. */
  flush(unfinished?: Unfinished): void;
  /** At a warm boot: saves, and takes in the host's edits when the directory is next read. */
  refresh(): void;
  readonly files?: FolderFiles;
  /** Saves finished work and gives up the lock. */
  close(unfinished?: Unfinished): void;
  content(): VolumeContent;
}

/** How a drive is going to use a volume. */
export interface VolumeUse {
  letter: DriveLetter;
  writeProtect: boolean;
  /** Whether a folder gets the large format, which only the bundled system knows. */
  large: boolean;
  /** Whether the system can read the C128's formats. */
  c128: boolean;
  /** The machine is about to start from it, so an image without a system is refused. */
  boots: boolean;
  /** What a snapshot has in this drive. The image or folder must still hold the same. */
  resume?: VolumeContent;
}

/** Where a session gets its disks from. */
export interface VolumeSupply {
  /** Loads the code that opening these may need. */
  prepare(names: VolumeName[]): Promise<void>;
  /** The same disk gives the same volume each time, so that it comes back with its unsaved changes. */
  open(name: VolumeName, use: VolumeUse): Volume;
  /** A disk in memory that holds what `Volume.content` gave. */
  restore(content: VolumeContent): Volume;
}
