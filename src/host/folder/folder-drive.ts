import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { type CpmFile, Directory, fileKey } from '../../disk/directory.ts';
import { FIELD_LENGTH, JOB_FIELD, nameOf } from '../../disk/names.ts';
import type { FileCall, FolderFiles, Guest, Omissions } from '../../session/drives/folder-files.ts';
import { MAX_GUEST_FILE_BYTES, type NamedFile } from '../../session/drives/guest-files.ts';
import { NOTHING_UNFINISHED, type Unfinished } from '../../session/drives/volume.ts';
import { adoptFiles } from './adoption.ts';
import { Borrowing } from './borrowing.ts';
import { CallServer } from './call-server.ts';
import { type ChangeDisk, Demand, fitsPattern } from './demand.ts';
import { takeInFolder } from './intake.ts';
import type { Mirror } from './mirror.ts';
import { DiskChange, Usage } from './space.ts';
import { WriteBack } from './write-back.ts';

/** Decides when a folder and its disk are brought to agree, in either direction. */
export class FolderDrive implements FolderFiles {
  guest: Guest | undefined;
  private readonly writeBack: WriteBack;
  private readonly borrowing: Borrowing;
  private server: CallServer;
  private isLoggedIn = false;
  /** Since a warm boot, the host's edits wait for the disk's next use. */
  private intakeIsDue = false;
  /** A snapshot's disk is not saved until it has been compared with the folder. */
  private isPaired: boolean;
  private isInCommand = false;
  private saved = { guestWrites: 0, held: '' };
  private snapshotWrites = -1;

  constructor(private readonly mirror: Mirror) {
    this.writeBack = new WriteBack(mirror);
    this.borrowing = new Borrowing(mirror, this.changeDisk);
    this.server = this.newServer();
    this.isPaired = !mirror.options.resume;
    mirror.disk.onDirectoryRead = () => {
      if (this.isLoggedIn || !this.guest?.isReadingDisk()) return;
      // A run that ends with this warm boot is spared a second look at its folder.
      if (this.intakeIsDue && (this.isInCommand || !this.guest.tables())) this.takeIn();
      this.isLoggedIn = true;
    };
  }

  get hasUnsavedChanges(): boolean {
    return this.mirror.disk.guestWrites !== this.saved.guestWrites;
  }

  get followsReads(): boolean {
    return this.server.followsReads;
  }

  get followsRepeatedWrites(): boolean {
    return this.intakeIsDue || this.mirror.isOverfull;
  }

  commandBegan(): void {
    this.isInCommand = true;
    this.server = this.newServer();
    if (this.isLoggedIn) this.catchUp();
  }

  prepare(call: FileCall): Omissions | undefined {
    this.catchUp();
    return call.field === JOB_FIELD && call.kind !== 'make' ? undefined : this.server.prepare(call);
  }

  checkpoint(commandEnded: boolean): void {
    const { unfinished } = this;
    this.isInCommand &&= !commandEnded;
    if (commandEnded) this.server = this.newServer();
    this.save(unfinished);
    if (!commandEnded) return;
    for (const pairing of this.mirror.pairings.values()) pairing.provisional = false;
    this.reportUnclosed(unfinished, (file) => this.mirror.pairings.has(fileKey(file)));
  }

  loggedOut(): void {
    this.isLoggedIn = false;
  }

  resumed(): void {
    if (this.isPaired) return;
    const { disk } = this.mirror;
    this.isLoggedIn = true;
    const keys = new Set(this.ownFiles().map(fileKey));
    this.borrowing.resume((key) => keys.has(key));
    disk.asHost(() => adoptFiles(this.mirror, this.ownFiles(), this.unfinished));
    // Which of them the guest has open is not known.
    for (const key of keys) this.server.usage.opened(key);
    this.isPaired = true;
  }

  hasOddName(name: string): boolean {
    return this.mirror.listing.hasOddName(name);
  }

  list(): NamedFile[] {
    this.catchUp();
    const { mirror } = this;
    const files = this.ownFiles();
    const absent = mirror.absent(mirror.listing.files.values(), files).flatMap((file) => {
      const host = mirror.candidate(file, MAX_GUEST_FILE_BYTES, () => {})?.host;
      return host
        ? { ...file, name: nameOf(file.field), bytes: host.cpmBytes, readOnly: host.readOnly, system: false }
        : [];
    });
    return [...files, ...absent];
  }

  readFromFolder(user: number, field: string): Uint8Array | undefined {
    this.catchUp();
    const { mirror } = this;
    const key = fileKey({ user, field });
    const file = this.ownFiles().find((each) => fileKey(each) === key);
    const unread = file && mirror.sourceOf(file)?.host;
    if (file && (!unread || unread.load())) return undefined;
    const listed = mirror.listing.files.get(key);
    const source = unread ? { user, field, key, path: unread.path } : listed && mirror.absent([listed], [])[0];
    return (
      source && mirror.candidate(source, MAX_GUEST_FILE_BYTES, (cause) => mirror.warnOnce(cause))?.host.load()?.cpm
    );
  }

  replace(user: number, field: string, bytes: number, write: () => void): void {
    const { mirror } = this;
    this.catchUp();
    const key = fileKey({ user, field });
    if (mirror.isOverfull) {
      this.saveIfPossible();
      this.changeDisk((change) => change.makeRoom(mirror.spaceFor(bytes), (file) => fileKey(file) === key));
    }
    const listed = mirror.listing.files.get(key);
    const [absent] = listed ? mirror.absent([listed], this.ownFiles()) : [];
    this.borrowing.giveUp(user, field);
    write();
    const old = absent && mirror.candidate(absent, mirror.diskBytes, () => {});
    if (old) mirror.pairAsErased(old, old.host);
  }

  /** Call it while the guest has no file open. */
  takeIn(): void {
    const { unclosed } = this.unfinished;
    this.intakeIsDue = false;
    this.mirror.disk.asHost(
      () => {
        this.borrowing.returnAll();
        takeInFolder(this.mirror, (file) => unclosed.some((pattern) => fitsPattern(pattern, file)));
      },
      this.isLoggedIn ? this.guest?.tables() : undefined,
    );
  }

  /** The program's work has been saved at its end. */
  warmBooting(): void {
    this.intakeIsDue = true;
    this.isLoggedIn = false;
  }

  save(unfinished: Unfinished, last: boolean = false): void {
    const { disk, options } = this.mirror;
    if (!options.save || !this.isPaired || (disk.guestWrites === 0 && !options.resume)) return;
    const saved = { guestWrites: disk.guestWrites, held: JSON.stringify([unfinished.changing, unfinished.unclosed]) };
    if (!this.hasUnsavedChanges && saved.held === this.saved.held) return;
    disk.asHost(() => this.writeBack.save(this.ownFiles(), unfinished, last));
    this.saved = saved;
  }

  close(unfinished: Unfinished): void {
    this.save(unfinished, true);
    // A snapshot has them, and goes on with them.
    if (this.snapshotWrites !== this.mirror.disk.guestWrites) this.reportUnclosed(unfinished, () => true);
  }

  /** A snapshot may be loaded without the folder, so it gets as many files as DIR would. */
  prepareSnapshot(): void {
    const { mirror } = this;
    this.snapshotWrites = mirror.disk.guestWrites;
    if (this.guest?.isInFileCall()) return;
    this.catchUp();
    // Of a file that the host has changed before it was read, only the new version can be had.
    if ([...mirror.pairings.values()].filter(({ host }) => !host.load()).length > 0) {
      this.changeDisk((change) => {
        const lost = change.files.filter((file) => change.isSpare(file) && !mirror.intactPairing(file)?.host.content);
        for (const file of lost) change.evict(file);
      });
    }
    new Demand(mirror, new Usage(), this.changeDisk).bringMatches({ user: undefined, field: '?'.repeat(FIELD_LENGTH) });
  }

  private get unfinished(): Unfinished {
    return this.guest?.unfinished() ?? NOTHING_UNFINISHED;
  }

  private catchUp(): void {
    if (this.intakeIsDue) this.takeIn();
  }

  /** Those on the disk that belong in the folder. */
  private ownFiles(): CpmFile[] {
    const { disk } = this.mirror;
    const files = disk.asHost(() => new Directory(disk).files());
    return files.filter((file) => file.field !== JOB_FIELD && !this.borrowing.loans.has(fileKey(file)));
  }

  /** A failure leaves the changes unsaved, so the next ordinary save meets it again, and reports it. */
  private saveIfPossible(): void {
    try {
      this.save(this.unfinished);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }

  private reportUnclosed({ unclosed }: Unfinished, matters: (file: CpmFile) => boolean): void {
    const { mirror } = this;
    if (!mirror.options.save || !this.isPaired || unclosed.length === 0) return;
    for (const file of this.ownFiles()) {
      if (file.field.endsWith('$$$') || !matters(file) || !unclosed.some((each) => fitsPattern(each, file))) continue;
      const old = mirror.pairings.get(fileKey(file))?.host.fullPath;
      const outcome = old ? `${old} keeps its old content` : `it is not saved in ${mirror.folder}`;
      mirror.warnOnce(printable(`${file.name} was never closed, so ${outcome}`));
    }
  }

  private newServer(): CallServer {
    const { mirror, borrowing, writeBack, changeDisk } = this;
    const { recordFiles } = writeBack.saver;
    return new CallServer({
      mirror,
      borrowing,
      recordFiles,
      changeDisk,
      tables: () => this.guest?.tables(),
      save: () => this.saveIfPossible(),
    });
  }

  private readonly changeDisk: ChangeDisk = (work) => {
    const { mirror } = this;
    const tables = this.isLoggedIn ? this.guest?.tables() : undefined;
    if (this.isLoggedIn && !tables) return undefined;
    return mirror.disk.asHost(() => {
      const change = new DiskChange(mirror, this.server.usage, tables);
      const result = work(change);
      change.directory.save();
      return result;
    }, tables);
  };
}
