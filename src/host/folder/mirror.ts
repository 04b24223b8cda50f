import type { CpmFile } from '../../disk/directory.ts';
import type { VolumeOptions } from '../volume-types.ts';
import type { FolderDisk } from './folder-disk.ts';
import type { HostFile } from './listing.ts';

/** A CP/M file and its host file, as they were when they last agreed. */
export interface Pairing {
  /** From the folder. */
  path: string;
  signature: string;
  layout: string;
  content: Uint8Array;
  readOnly: boolean;
  lineEnd: string;
  /** The host file's bytes are its user's, and not of our making. */
  original: boolean;
}

/** What the two directions of a folder drive share. */
export interface Mirror {
  /** The real path. */
  readonly folder: string;
  readonly disk: FolderDisk;
  readonly options: VolumeOptions;
  /** By `fileKey`. */
  readonly pairings: Map<string, Pairing>;
  /** Host files that have a CP/M name but are not on the disk, by `fileKey`. */
  readonly unseen: Map<string, HostFile>;
}

export function isUnchanged({ disk }: Mirror, file: CpmFile, pairing: Pairing | undefined): pairing is Pairing {
  return pairing?.layout === disk.layoutOf(file) && !disk.wasWritten(file);
}
