import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { fileKey } from '../../disk/directory.ts';
import { nameOf } from '../../disk/names.ts';
import type { DriveTables, FileCall, Omissions } from '../../session/drives/folder-files.ts';
import type { Borrowing } from './borrowing.ts';
import { type ChangeDisk, Demand } from './demand.ts';
import type { Mirror } from './mirror.ts';
import { Usage } from './space.ts';

export interface ServerParts {
  mirror: Mirror;
  borrowing: Borrowing;
  /** Gets the keys of the files that are opened and then written. */
  recordFiles: Set<string>;
  changeDisk: ChangeDisk;
  tables(): DriveTables | undefined;
  /** Saves finished work, which can then leave the disk. */
  save(): void;
}

/** One entry and one block are the most that a call takes. */
const ONE_CALL = { slots: 1, blocks: 1 };

/** Makes a folder's disk ready for each file call of one command. */
export class CallServer {
  readonly usage = new Usage();
  private readonly demand: Demand;
  /** Files that were looked for to be opened, and not erased since. */
  private readonly reopened = new Set<string>();
  private lastWrite: FileCall | undefined;
  private tables: DriveTables | undefined;

  constructor(private readonly parts: ServerParts) {
    this.demand = new Demand(parts.mirror, this.usage, parts.changeDisk);
  }

  get followsReads(): boolean {
    return this.usage.displaced.size > 0 || this.parts.borrowing.hidesFiles;
  }

  prepare(call: FileCall): Omissions | undefined {
    const { kind, user, field } = call;
    if (call === this.lastWrite) {
      this.keepRoomToWrite();
      return undefined;
    }
    const isTransfer = kind === 'read' || kind === 'write' || kind === 'close';
    if (user !== undefined && (isTransfer || kind === 'make' || !field.includes('?'))) {
      this.prepareFile(call, user, fileKey({ user, field }));
      return undefined;
    }
    this.parts.borrowing.hide(call);
    const omissions = this.demand.bringMatches(call);
    // The guest is going to have one of them open.
    if (kind === 'open') for (const key of this.usage.seen) this.usage.opened(key);
    return omissions;
  }

  private prepareFile(call: FileCall, user: number, key: string): void {
    const { usage, demand, reopened } = this;
    const { mirror, borrowing, recordFiles } = this.parts;
    const { kind, field, newField = field } = call;
    switch (kind) {
      case 'open':
      case 'size':
        this.find(user, field, kind === 'open');
        if (kind === 'size') break;
        usage.opened(key);
        usage.displaced.delete(key);
        reopened.add(key);
        for (const message of mirror.pairings.get(key)?.host.warnings.splice(0) ?? []) mirror.warnOnce(message);
        break;
      case 'search':
        // A program may look before it opens, but DIR and REN must not find what the folder lacks.
        if (demand.bringFile(user, field, false) || !call.fromProgram) borrowing.hide(call);
        else borrowing.borrow(user, field, false);
        break;
      case 'read':
        this.requireInPlace(key, field);
        borrowing.show(key);
        break;
      case 'write':
        this.requireInPlace(key, field);
        borrowing.keep(key);
        if (!usage.open.has(key)) usage.opened(key);
        if (reopened.has(key)) recordFiles.add(key);
        else recordFiles.delete(key);
        this.lastWrite = call;
        this.keepRoomToWrite();
        break;
      case 'close':
        usage.closed(key);
        break;
      case 'make':
        borrowing.giveUp(user, field);
        if (mirror.listing.files.has(key)) demand.bringFile(user, field, false);
        usage.open.set(key, 1);
        usage.displaced.delete(key);
        this.keepRoomToWrite();
        break;
      case 'rename':
        this.prepareRename(user, field, newField);
        break;
      default:
        if (kind === 'erase') reopened.delete(key);
        borrowing.hide(call);
        demand.bringFile(user, field, false);
    }
  }

  private find(user: number, field: string, toRead: boolean): void {
    if (!this.demand.bringFile(user, field, toRead)) this.parts.borrowing.borrow(user, field, true);
  }

  private prepareRename(user: number, field: string, newField: string): void {
    const { borrowing, recordFiles } = this.parts;
    const [key, newKey] = [field, newField].map((each) => fileKey({ user, field: each }));
    borrowing.hide({ user, field });
    borrowing.giveUp(user, newField);
    this.demand.bringFile(user, field, false);
    // It must not make way for the other.
    this.usage.opened(key);
    if (newField.toUpperCase() !== field.toUpperCase()) this.demand.bringFile(user, newField, false);
    this.usage.closed(key);
    const opens = this.usage.open.get(key);
    if (opens) this.usage.open.set(newKey, opens);
    if (recordFiles.delete(key)) recordFiles.add(newKey);
    else recordFiles.delete(newKey);
  }

  /** Programs may go on using a file that they have closed. Its blocks are another's by now. */
  private requireInPlace(key: string, field: string): void {
    if (!this.usage.displaced.has(key)) return;
    const { folder } = this.parts.mirror;
    const cause = `the program uses more files of ${folder} at once than the drive can hold`;
    throw new InputError(printable(`${nameOf(field)} had to make way for other files: ${cause}`));
  }

  private keepRoomToWrite(): void {
    const { mirror, changeDisk, save, tables } = this.parts;
    if (!mirror.isOverfull) return;
    this.tables ??= tables();
    let block = mirror.disk.format.blocks - 1;
    while (block >= 0 && this.tables?.isBlockTaken(block)) block--;
    if (this.tables && block >= 0 && mirror.disk.hasFreeEntry()) return;
    if (changeDisk((change) => change.makeRoom(ONE_CALL))) return;
    save();
    changeDisk((change) => change.makeRoom(ONE_CALL));
  }
}
