import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { type CpmFile, type Directory, fileKey, type Room } from '../../disk/directory.ts';
import { blocksFor, entriesFor } from '../../disk/format.ts';
import { statusOf } from '../files.ts';
import type { VolumeOptions } from '../volume-types.ts';
import type { FolderDisk } from './folder-disk.ts';
import { HostFile } from './host-file.ts';
import { type ListedFile, type Listing, listFolder } from './listing.ts';

/** A CP/M file and its host file, as they were when they last agreed. */
export interface Pairing {
  host: HostFile;
  user: number;
  field: string;
  identity: string;
  layout: string;
  readOnly: boolean;
  /** The host file's bytes are its user's, and not of our making. */
  original: boolean;
  /** Made by the running command. How soon it was saved must not show in the result. */
  provisional: boolean;
  /** Its host file has been erased, renamed or replaced. */
  isOver?: boolean;
}

/** A file of the folder that is ready to go onto the disk. */
export interface Candidate extends ListedFile {
  host: HostFile;
}

/** Directory entries and blocks. */
export interface Space {
  slots: number;
  blocks: number;
}

/** A folder, the disk that stands for it, and how the files of the two belong together. */
export class Mirror {
  /** By `fileKey`. One stays until the guest's erasure of its file is saved. */
  readonly pairings = new Map<string, Pairing>();
  /** The folder does not fit the disk, so its files come and go as the guest asks for them. */
  isOverfull = false;
  private lastListing: Listing | undefined;
  private readonly said = new Set<string>();

  constructor(
    /** The real path. */
    readonly folder: string,
    readonly disk: FolderDisk,
    readonly options: VolumeOptions,
  ) {}

  get listing(): Listing {
    this.lastListing ??= listFolder(this.folder);
    return this.lastListing;
  }

  get diskBytes(): number {
    return this.disk.format.blocks * this.disk.format.blockBytes;
  }

  forgetListing(): void {
    this.lastListing = undefined;
  }

  warnOnce(message: string): void {
    if (!this.said.has(message)) this.options.warn(message);
    this.said.add(message);
  }

  /** Those of the folder's files that the disk has not got, in the order of their names. */
  absent(listed: Iterable<ListedFile>, onDisk: readonly CpmFile[]): ListedFile[] {
    const keys = new Set([...onDisk.map(fileKey), ...this.pairings.keys()]);
    const paths = new Set([...this.pairings.values()].map(({ host }) => host.path));
    const absent = [...listed].filter(({ key, path }) => !keys.has(key) && !paths.has(path));
    return absent.sort((a, b) => (a.key < b.key ? -1 : 1));
  }

  /** Undefined if the file is larger than `roomBytes`, or if `unreadable` has been told why it cannot be read. */
  candidate(file: ListedFile, roomBytes: number, unreadable: (message: string) => void): Candidate | undefined {
    try {
      const host = HostFile.examine(this.folder, file.path, this.options.conversion, roomBytes);
      return host && { ...file, host };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      unreadable(error.message);
      return undefined;
    }
  }

  spaceFor(bytes: number): Space {
    return { slots: entriesFor(this.disk.format, bytes), blocks: blocksFor(this.disk.format, bytes) };
  }

  /** The pairing of a file that holds just what its host file does. */
  intactPairing(file: CpmFile): Pairing | undefined {
    const pairing = this.pairings.get(fileKey(file));
    return pairing?.layout === this.disk.layoutOf(file) && !this.disk.wasWritten(file) ? pairing : undefined;
  }

  pair(file: CpmFile, host: HostFile, more: Partial<Pairing> = {}): Pairing {
    const { disk } = this;
    const pairing = {
      host,
      user: file.user,
      field: file.field,
      identity: disk.identityOf(file),
      layout: disk.layoutOf(file),
      readOnly: host.readOnly,
      original: true,
      provisional: false,
      ...more,
    };
    this.pairings.set(fileKey(file), pairing);
    return pairing;
  }

  /** The guest's next file of this name replaces the host's, which it has never had on the disk. */
  pairAsErased({ user, field }: { user: number; field: string }, host: HostFile): void {
    const pairing = {
      host,
      user,
      field,
      identity: '',
      layout: '',
      readOnly: false,
      original: true,
      provisional: false,
    };
    this.pairings.set(fileKey(pairing), pairing);
  }

  /** The pairing that a file had at the last save, under whatever name. */
  sourceOf(file: CpmFile): Pairing | undefined {
    const identity = this.disk.identityOf(file);
    return [...this.pairings.values()].find((pairing) => pairing.identity === identity);
  }

  pairingAt(path: string): Pairing | undefined {
    for (const pairing of this.pairings.values()) if (pairing.host.path === path) return pairing;
    return undefined;
  }

  /** Its host file has been renamed. */
  rekey(pairing: Pairing, field: string): void {
    if (this.pairings.get(fileKey(pairing)) === pairing) this.pairings.delete(fileKey(pairing));
    pairing.field = field;
    this.pairings.set(fileKey(pairing), pairing);
  }

  /** Its host file is gone, or is another's now. */
  unpair(pairing: Pairing): void {
    pairing.isOver = true;
    if (this.pairings.get(fileKey(pairing)) === pairing) this.pairings.delete(fileKey(pairing));
    if (!statusOf(pairing.host.fullPath, 'keep')) this.lastListing?.remove(pairing.host.path, pairing.user);
  }

  enter(directory: Directory, { user, field, host }: Candidate, room: Room): void {
    const file = directory.add(user, field, host.cpmBytes, room);
    if (host.readOnly) directory.setAttributes(file, { readOnly: true });
    this.disk.fill(file, () => host.load()?.cpm ?? this.lostContent(host));
    this.pair(file, host);
  }

  /** Takes a file off the disk, and leaves the host's alone. */
  evict(directory: Directory, file: CpmFile): void {
    directory.remove(file);
    this.disk.release(file);
    const host = this.pairings.get(fileKey(file))?.host;
    this.pairings.delete(fileKey(file));
    if (host) this.lastListing?.add(host.path, file.user);
  }

  /** Opening a file fetches its new version, so only a program that reads sectors by itself gets here. */
  private lostContent(host: HostFile): Uint8Array {
    this.warnOnce(
      `${printable(host.fullPath)} has changed on the host, so its sectors read as empty until a warm boot`,
    );
    return new Uint8Array();
  }
}
