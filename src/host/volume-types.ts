import type { Medium } from '../disk/medium.ts';
import type { SparseContent } from '../disk/sparse-disk.ts';
import type { Conversion } from './text.ts';

/** Everything on a disk, as plain data. */
export type VolumeContent = { format: 'd64'; bytes: Uint8Array } | SparseContent;

/** What the guest is in the middle of. */
export interface Unfinished {
  /** Name fields, in which `?` stands for any character, of the files that are being made, written or erased. */
  fields: readonly string[];
  /** The BDOS may have changed only some of a file's directory entries so far. */
  changingDirectory: boolean;
}

/** A disk for a drive, and the place on the host that it is saved to. */
export interface Volume {
  readonly medium: Medium;
  readonly kind: 'image' | 'folder' | 'memory';
  /** Undefined in memory. */
  readonly path: string | undefined;
  readonly hasUnsavedChanges: boolean;
  /** Saves finished work. It costs next to nothing when there is none, and never changes what the guest sees. */
  flush(unfinished?: Unfinished): void;
  /** At a warm boot: saves, and takes in the host's edits when the directory is next read. */
  refresh(): void;
  /** The guest is about to look for this file. */
  fileNamed?(user: number, field: string): void;
  /** Saves finished work and gives up the lock. */
  close(unfinished?: Unfinished): void;
  content(): VolumeContent;
}

export interface VolumeOptions {
  save: boolean;
  writeProtect: boolean;
  /** Whether a folder gets the large format, which only the bundled system knows. */
  large: boolean;
  /** A folder gets the bundled system. */
  bootable: boolean;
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
