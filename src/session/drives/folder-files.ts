import type { NamedFile } from './guest-files.ts';
import type { FilePattern, Unfinished } from './volume.ts';

/** A call of the BDOS that is about to run. */
export interface FileCall extends FilePattern {
  kind: 'open' | 'close' | 'search' | 'erase' | 'read' | 'write' | 'make' | 'rename' | 'attributes' | 'size';
  /** What a file is renamed to. */
  newField?: string;
  fromProgram: boolean;
}

/** What the BDOS and the BIOS remember of a disk that is logged in. It must follow when the host changes the disk. */
export interface DriveTables {
  /** The directory does not show the blocks of a file that is being written. */
  isBlockTaken(block: number): boolean;
  directorySectorChanged(index: number, before: Uint8Array, after: Uint8Array): void;
}

/** The guest, as a drive sees it. */
export interface Guest {
  /** Undefined if they cannot be found. */
  tables(): DriveTables | undefined;
  unfinished(): Unfinished;
  /** Tells its reads of a disk from the host's. */
  isReadingDisk(): boolean;
  /** The BDOS is at work on a disk, which must not change under it. */
  isInFileCall(): boolean;
}

/** The files that a wildcard fits, but that the guest does not get. */
export interface Omissions {
  /** Warns, once, of those that it can never see. */
  reportHidden(): void;
  /** There are more than the disk can hold. `shown` of them are on it. */
  shortfall?: { message: string; shown: number };
}

/** The files of a volume whose disk may hold only some of them at a time. */
export interface FolderFiles {
  /** Set when the volume is put into a drive. */
  guest: Guest | undefined;
  /** Whether `prepare` must hear of reads too. */
  readonly followsReads: boolean;
  /** Whether it must hear of a write that is like the last call. */
  readonly followsRepeatedWrites: boolean;
  commandBegan(): void;
  /** Puts on the disk what the call needs. */
  prepare(call: FileCall): Omissions | undefined;
  /** Saves at a point of the guest's run, so that the host's pace has no part in the result. */
  checkpoint(commandEnded: boolean): void;
  loggedOut(): void;
  /** The snapshot that the disk comes from has been loaded. Throws if the folder no longer agrees with it. */
  resumed(): void;
  /** Whether the folder has a file of a name that the CCP misreads, with or without its type. */
  hasOddName(name: string): boolean;
  /** On the disk or not. */
  list(): NamedFile[];
  /** Undefined if the disk has the file, or the folder has not. */
  readFromFolder(user: number, field: string): Uint8Array | undefined;
  /** Makes way for the host to `write` a file onto the disk. */
  replace(user: number, field: string, bytes: number, write: () => void): void;
}
