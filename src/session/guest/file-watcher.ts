import { InputError } from '../../common/errors.ts';
import { formatOf } from '../../disk/format.ts';
import { FIELD_LENGTH, JOB_FIELD } from '../../disk/names.ts';
import type { Machine } from '../../machine/machine.ts';
import { TablesInMemory } from '../drives/drive-tables.ts';
import type { Drives } from '../drives/drives.ts';
import type { DriveTables, FileCall } from '../drives/folder-files.ts';
import { type FileEvents, NameGuard } from '../drives/name-guard.ts';
import { OpenFiles, type OpenFilesState } from '../drives/open-files.ts';
import { DRIVE_LETTERS, type DriveLetter } from '../options.ts';
import { BDOS_BYTES, BIOS_BYTES, MAILBOX_COMMAND, MailboxCommand, z80Byte, z80Text } from './addresses.ts';
import { BdosFunction } from './bdos-functions.ts';
import type { CpmWatcher } from './cpm-watcher.ts';
import { BUNDLED_SYSTEM } from './known-systems.ts';

export interface FileWatcherState extends OpenFilesState {
  drive: number;
  user: number;
  lastFunction: number;
  lastFcb: number;
}

const NEW_NAME_OFFSET = 16;
const ASK_USER = 0xff;
/** As the drive of a search, it asks for every entry of the current drive. */
const EVERY_ENTRY = 0x3f;
const CCP_LINE_LENGTH = 7;
const CALL_KINDS: Partial<Record<number, FileCall['kind']>> = {
  [BdosFunction.open]: 'open',
  [BdosFunction.close]: 'close',
  [BdosFunction.searchFirst]: 'search',
  [BdosFunction.erase]: 'erase',
  [BdosFunction.read]: 'read',
  [BdosFunction.readRandom]: 'read',
  [BdosFunction.write]: 'write',
  [BdosFunction.writeRandom]: 'write',
  [BdosFunction.writeRandomZeroed]: 'write',
  [BdosFunction.make]: 'make',
  [BdosFunction.rename]: 'rename',
  [BdosFunction.setAttributes]: 'attributes',
  [BdosFunction.fileSize]: 'size',
};
const CHANGE_DIRECTORY: (FileCall['kind'] | undefined)[] = ['erase', 'rename', 'attributes', 'close'];

/** Follows the guest's file calls, and tells the parts that must know of them beforehand. */
export class FileWatcher {
  /** Told before the guest opens a file of user 0. */
  onOpen: ((letter: DriveLetter, field: string) => void) | undefined;
  /** Whether it must hear of reads. */
  followsReads = false;
  /** The drive and the name in the FCB of the last write. */
  readonly lastWritten: Uint8Array = new Uint8Array(1 + FIELD_LENGTH);
  private state = { drive: 0, user: 0, lastFunction: 0, lastFcb: 0 };
  private readonly openFiles = new OpenFiles();
  private readonly guard: NameGuard;
  private isBetweenCommands = true;
  /** The last call, while it is a write. Nearly every write is followed by the same again. */
  private lastWrite: { letter: DriveLetter; call: FileCall } | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly cpm: CpmWatcher,
    private readonly drives: Drives,
    private readonly events: FileEvents & { ended(error: Error): void },
  ) {
    this.guard = new NameGuard(drives, events);
    drives.connect((letter) => ({
      tables: () => this.tablesOf(letter),
      unfinished: () => this.openFiles.unfinished(letter, false),
      isReadingDisk: () =>
        machine.activeProcessor === '6510' && machine.memory.ram[MAILBOX_COMMAND] === MailboxCommand.read,
      isInFileCall: () => this.isInSystem && this.state.lastFunction >= BdosFunction.resetDisks,
    }));
    drives.unfinished = (letter, ending) => ({
      ...this.openFiles.unfinished(letter, ending),
      changingDirectory: !ending && this.changesDirectory,
    });
  }

  /** The BDOS may have changed only some of a file's entries so far. */
  get changesDirectory(): boolean {
    return this.isInSystem && CHANGE_DIRECTORY.includes(CALL_KINDS[this.state.lastFunction]);
  }

  /** Whether it must hear of a write whose FCB begins with `lastWritten`. */
  get followsRepeatedWrites(): boolean {
    const { lastWrite } = this;
    return !lastWrite || this.drives.volume(lastWrite.letter)?.files?.followsRepeatedWrites === true;
  }

  /** All that a call needs if it is not followed. */
  noteCall(c: number, de: number): void {
    this.state.lastFunction = c;
    this.state.lastFcb = de;
  }

  bdosCalled(): void {
    const { state } = this;
    const { c, de } = this.machine.z80;
    this.noteCall(c, de);
    const kind = CALL_KINDS[c];
    if (c === BdosFunction.resetDisks || c === BdosFunction.selectDisk || c === BdosFunction.user)
      this.lastWrite = undefined;
    if (kind !== undefined && (kind !== 'read' || this.followsReads)) this.fileCalled(kind, de);
    else if (c === BdosFunction.searchNext) this.guard.searchGoesOn();
    else if (c === BdosFunction.resetDisks) state.drive = 0;
    else if (c === BdosFunction.selectDisk) state.drive = de & 0x0f;
    else if (c === BdosFunction.user && (de & 0xff) !== ASK_USER) state.user = de & 0x1f;
    else if (c === BdosFunction.readLine && this.cpm.phase === 'ccp') this.commandEnded();
  }

  programEnded(): void {
    this.state.lastFunction = 0;
    this.commandEnded();
  }

  /** A program that waits for its user is not about to make anew what it has erased. */
  waitBegan(): void {
    if (this.openFiles.state.erased.length === 0) return;
    this.openFiles.state.erased = [];
    this.checkpoint(false);
  }

  saveState(): FileWatcherState {
    return { ...this.state, ...this.openFiles.state };
  }

  loadState({ made, written, erased, abandoned, ...state }: FileWatcherState): void {
    this.state = state;
    this.openFiles.state = { made, written, erased, abandoned };
    this.isBetweenCommands = this.cpm.phase !== 'program';
    this.followsReads = true;
    this.lastWrite = undefined;
    for (const letter of DRIVE_LETTERS) this.drives.volume(letter)?.files?.resumed();
  }

  private get isInSystem(): boolean {
    const { pc } = this.machine.z80;
    const bios = this.cpm.layout?.bios;
    return bios !== undefined && pc >= bios - BDOS_BYTES && pc < bios + BIOS_BYTES;
  }

  private commandEnded(): void {
    if (this.isBetweenCommands) return;
    this.isBetweenCommands = true;
    this.lastWrite = undefined;
    this.openFiles.commandEnded();
    this.checkpoint(true);
  }

  private checkpoint(commandEnded: boolean): void {
    for (const letter of DRIVE_LETTERS) {
      this.endOnFailure(() => this.drives.volume(letter)?.files?.checkpoint(commandEnded));
    }
  }

  /** An error that is thrown through the running processor would leave it in the middle of an instruction. */
  private endOnFailure<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.events.ended(error);
      return undefined;
    }
  }

  /** By a command's first file call the CCP has its line, be it typed or from a SUBMIT job. */
  private commandBegan(): void {
    const { layout, phase } = this.cpm;
    const { ram } = this.machine.memory;
    const length = layout && phase === 'ccp' ? z80Byte(ram, layout.ccp + CCP_LINE_LENGTH) : 0;
    this.isBetweenCommands = false;
    for (const letter of DRIVE_LETTERS) this.endOnFailure(() => this.drives.volume(letter)?.files?.commandBegan());
    this.guard.commandBegan(z80Text(ram, (layout?.ccp ?? 0) + CCP_LINE_LENGTH + 1, length));
  }

  private fileCalled(kind: FileCall['kind'], fcb: number): void {
    const { state, lastWrite } = this;
    const fromProgram = this.cpm.phase === 'program';
    const driveCode = z80Byte(this.machine.memory.ram, fcb);
    const isOfAll = kind === 'search' && driveCode === EVERY_ENTRY;
    const field = isOfAll ? '?'.repeat(FIELD_LENGTH) : this.fieldAt(fcb);
    if (field === JOB_FIELD && !fromProgram) {
      this.commandEnded();
      return;
    }
    const letter = DRIVE_LETTERS[isOfAll || (driveCode & 0x1f) === 0 ? state.drive : (driveCode & 0x1f) - 1];
    const volume = this.drives.volume(letter);
    if (!volume) return;
    const { user } = state;
    if (kind === 'write') this.keepWritten(fcb);
    if (
      kind === 'write' &&
      lastWrite?.letter === letter &&
      lastWrite.call.field === field &&
      lastWrite.call.user === user
    ) {
      volume.files?.prepare(lastWrite.call);
      return;
    }
    if (this.isBetweenCommands) this.commandBegan();
    if (kind === 'open' && user === 0) this.onOpen?.(letter, field);
    const newField = kind === 'rename' ? this.fieldAt(fcb + NEW_NAME_OFFSET) : undefined;
    const call: FileCall = { kind, user: isOfAll ? undefined : user, field, newField, fromProgram };
    this.lastWrite = kind === 'write' ? { letter, call } : undefined;
    const omissions = this.endOnFailure(() => volume.files?.prepare(call));
    if (this.guard.allows(letter, call, omissions)) this.openFiles.follow(letter, call);
    this.followsReads = DRIVE_LETTERS.some((each) => this.drives.volume(each)?.files?.followsReads);
  }

  private keepWritten(fcb: number): void {
    const { ram } = this.machine.memory;
    for (let index = 0; index <= FIELD_LENGTH; index++) this.lastWritten[index] = z80Byte(ram, fcb + index);
  }

  private fieldAt(fcb: number): string {
    const { ram } = this.machine.memory;
    let field = '';
    for (let index = 1; index <= FIELD_LENGTH; index++) field += String.fromCharCode(z80Byte(ram, fcb + index) & 0x7f);
    return field;
  }

  private tablesOf(letter: DriveLetter): DriveTables | undefined {
    const { layout, system } = this.cpm;
    const medium = this.drives.volume(letter)?.medium;
    if (!layout || !medium) return undefined;
    const bdos = { bios: layout.bios, isBundled: system === BUNDLED_SYSTEM };
    return TablesInMemory.find(this.machine.memory, bdos, DRIVE_LETTERS.indexOf(letter), formatOf(medium));
  }
}
