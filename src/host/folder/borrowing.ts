import { realpathSync } from 'node:fs';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { fileKey } from '../../disk/directory.ts';
import { EMPTY } from '../../disk/format.ts';
import { fieldAt } from '../../disk/names.ts';
import type { FilePattern } from '../../session/drives/volume.ts';
import { attempt, statusOf } from '../files.ts';
import { type ChangeDisk, fitsPattern } from './demand.ts';
import { HostFile } from './host-file.ts';
import { type Listing, listFolder } from './listing.ts';
import type { Mirror } from './mirror.ts';
import { omissionText } from './omissions.ts';

interface Loan {
  user: number;
  field: string;
  slots: number[];
  isHidden: boolean;
}

/** The directory itself says what is borrowed, in a byte that the BDOS ignores, so that a snapshot knows it too. */
const MARK = { offset: 13, value: 0x80 };
/** With this added to its user, an entry fits no search but keeps its blocks. */
const HIDDEN = 0x40;

/** Lends a folder the files that it lacks. They are on its disk for the calls that read them, and hidden from all others. */
export class Borrowing {
  /** By `fileKey`. */
  readonly loans = new Map<string, Loan>();
  private readonly listings = new Map<string, Listing>();
  private readonly folders: string[];
  private hasMarks = false;

  constructor(
    private readonly mirror: Mirror,
    private readonly changeDisk: ChangeDisk,
  ) {
    const folders = (mirror.options.searchFolders ?? []).map((path) => {
      if (statusOf(path)?.isDirectory() === false) throw new InputError(`${printable(path)} is not a folder`);
      return attempt('read', path, () => realpathSync.native(path));
    });
    this.folders = [...new Set(folders)].filter((folder) => folder !== mirror.folder);
  }

  get hidesFiles(): boolean {
    return this.hasMarks && [...this.loans.values()].some(({ isHidden }) => isHidden);
  }

  /** `mayBeBundled` is false where the guest only looks for a name. */
  borrow(user: number, field: string, mayBeBundled: boolean): void {
    const key = fileKey({ user, field });
    if (this.show(key)) return;
    const content =
      this.readFromFolders(field) ?? (mayBeBundled ? this.mirror.options.searchFiles?.(field) : undefined);
    if (!content) return;
    this.changeDisk((change) => {
      // The guest may have made a file of this name that is not saved yet.
      if (change.files.some((file) => fileKey(file) === key)) return;
      if (!change.makeRoom(this.mirror.spaceFor(content.length))) return;
      change.directory.save();
      const file = change.directory.add(user, field, content.length, change.room());
      change.directory.save();
      const slots = file.entries.map(({ slot }) => slot);
      for (const slot of slots) this.mirror.disk.setEntryByte(slot, MARK.offset, MARK.value);
      this.mirror.disk.fill(file, () => content);
      this.loans.set(key, { user, field, slots, isHidden: false });
      this.hasMarks = true;
    });
  }

  /** False if no such file is borrowed. */
  show(key: string): boolean {
    const loan = this.loans.get(key);
    if (loan?.isHidden) this.setHidden(loan, false);
    return loan !== undefined;
  }

  hide(pattern: FilePattern): void {
    for (const loan of this.loans.values())
      if (!loan.isHidden && fitsPattern(pattern, loan)) this.setHidden(loan, true);
  }

  /** The guest makes a file of its own under this name. The borrowed one keeps its blocks, as it may be open. */
  giveUp(user: number, field: string): void {
    this.hide({ user, field });
    this.loans.delete(fileKey({ user, field }));
  }

  /** The guest writes into a borrowed file, which so becomes a new file of the folder's. */
  keep(key: string): void {
    const loan = this.loans.get(key);
    if (!loan) return;
    this.show(key);
    this.patch(loan.slots, MARK.offset, 0);
    this.loans.delete(key);
  }

  /** Call it while the guest has no file open. */
  returnAll(): void {
    if (this.hasMarks) for (const slot of this.markedSlots()) this.mirror.disk.setEntryByte(slot, 0, EMPTY);
    this.hasMarks = false;
    this.loans.clear();
    this.listings.clear();
  }

  /** Finds the loans on a snapshot's disk. `isOwn` tells of the keys that another file has taken. */
  resume(isOwn: (key: string) => boolean): void {
    for (const slot of this.markedSlots()) {
      const entry = this.mirror.disk.entryAt(slot);
      const found = { user: entry[0] & ~HIDDEN, field: fieldAt(entry, 0), isHidden: entry[0] >= HIDDEN };
      this.hasMarks = true;
      if (found.isHidden && isOwn(fileKey(found))) continue;
      const slots = this.loans.get(fileKey(found))?.slots ?? [];
      this.loans.set(fileKey(found), { ...found, slots: [...slots, slot] });
    }
  }

  private markedSlots(): number[] {
    const { disk } = this.mirror;
    const slots = Array.from({ length: disk.format.entries }, (_, slot) => slot);
    return slots.filter((slot) => disk.entryAt(slot)[0] !== EMPTY && disk.entryAt(slot)[MARK.offset] === MARK.value);
  }

  private setHidden(loan: Loan, isHidden: boolean): void {
    this.patch(loan.slots, 0, loan.user | (isHidden ? HIDDEN : 0));
    loan.isHidden = isHidden;
  }

  private patch(slots: number[], offset: number, value: number): void {
    this.changeDisk(() => {
      for (const slot of slots) this.mirror.disk.setEntryByte(slot, offset, value);
    });
  }

  private readFromFolders(field: string): Uint8Array | undefined {
    const { mirror } = this;
    const key = fileKey({ user: 0, field });
    for (const folder of this.folders) {
      try {
        const listing = this.listings.get(folder) ?? listFolder(folder);
        this.listings.set(folder, listing);
        const barred = listing.barred.find((file) => file.key === key);
        if (barred) mirror.warnOnce(omissionText(folder, barred.reason, [barred.path]));
        const path = listing.files.get(key)?.path;
        if (path === undefined) continue;
        const file = HostFile.examine(folder, path, mirror.options.conversion, mirror.diskBytes);
        if (!file) mirror.warnOnce(omissionText(folder, 'tooLarge', [path]));
        for (const message of file?.warnings ?? []) mirror.warnOnce(message);
        return file?.load()?.cpm;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        mirror.warnOnce(error.message);
      }
    }
    return undefined;
  }
}
