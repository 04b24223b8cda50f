import { InputError } from '../../common/errors.ts';
import { CommodoreBus, type CommodoreBusState } from '../../devices/commodore-bus.ts';
import { Drive, type DriveState } from '../../devices/drive.ts';
import { Printer, type PrinterState } from '../../devices/printer.ts';
import { FLOPPY, formatOf } from '../../disk/format.ts';
import { takesDiskParameters } from '../../disk/identify.ts';
import type { Medium } from '../../disk/medium.ts';
import { BUNDLED_SYSTEM, COMMODORE_SYSTEM, type KnownSystem, systemOnDisk } from '../guest/known-systems.ts';
import { DRIVE_LETTERS, type DriveLetter, driveLetter, type SessionOptions } from '../options.ts';
import type { Guest } from './folder-files.ts';
import {
  NOTHING_UNFINISHED,
  type Unfinished,
  type Volume,
  type VolumeContent,
  type VolumeName,
  type VolumeSupply,
} from './volume.ts';

const PRINTER_DEVICE = 4;
const FIRST_DISK_DEVICE = 8;

/** The disks that a machine starts with. */
export interface StartDisks {
  supply: VolumeSupply;
  named: Partial<Record<DriveLetter, VolumeName>>;
  /** From a snapshot. They stay in memory, but for drives that are named too. */
  saved?: Partial<Record<DriveLetter, VolumeContent>>;
}

export interface DrivesState {
  bus: CommodoreBusState;
  drives: DriveState[];
  printer: PrinterState;
  bundledSystem: boolean;
  inFirstUnit: 'A' | 'B';
  awaitingLogIn: DriveLetter[];
}

/** The devices on the Commodore bus, and which of the user's disks each drive letter stands for. */
export class Drives {
  readonly bus = new CommodoreBus();
  /** Devices 8 and 9. */
  readonly devices: Drive[];
  private readonly printer: Printer;
  private readonly volumes = new Map<DriveLetter, Volume>();
  /** A disk that is taken out stays open, so that it comes back with its unsaved changes. Each has its last drive. */
  private readonly opened = new Map<Volume, DriveLetter>();
  private readonly supply: VolumeSupply;
  private readonly protectedDrives: DriveLetter[];
  /** What drive A boots. */
  system: KnownSystem = BUNDLED_SYSTEM;
  private readsC128 = true;
  private inFirstUnit: 'A' | 'B' = 'A';
  private isClosed = false;
  private guestOf: ((letter: DriveLetter) => Guest) | undefined;
  /** The BDOS cannot notice that a large disk was changed, so these take no writes until it logs them in anew. */
  private awaitingLogIn: DriveLetter[] = [];

  /** What the guest is in the middle of. `ending` says that no later save will come. */
  unfinished: (letter: DriveLetter, ending: boolean) => Unfinished = () => NOTHING_UNFINISHED;

  constructor(
    private readonly options: SessionOptions,
    { supply, named, saved = {} }: StartDisks,
  ) {
    const units = String(options.driveType) === '1541' ? 1 : 2;
    this.devices = [new Drive(units), new Drive(2)];
    this.printer = new Printer(options.onPrint ?? (() => {}));
    for (const [index, drive] of this.devices.entries()) this.bus.attach(FIRST_DISK_DEVICE + index, drive);
    this.bus.attach(PRINTER_DEVICE, this.printer);
    this.protectedDrives = (options.writeProtect ?? []).map(driveLetter);

    this.supply = supply;
    try {
      for (const letter of DRIVE_LETTERS) {
        const [name, content] = [named[letter], saved[letter]];
        if (name !== undefined) this.mount(letter, name, content);
        else if (content) this.volumes.set(letter, supply.restore(content));
        const medium = this.volumes.get(letter)?.medium;
        if (letter !== 'A' || !medium) continue;
        this.system = systemOnDisk(medium);
        this.readsC128 = this.system === BUNDLED_SYSTEM && takesDiskParameters(medium);
      }
    } catch (error) {
      this.close();
      throw error;
    }
    this.wire();
  }

  /** Tells the folders, now and as they are put in, who uses their drives. */
  connect(guestOf: (letter: DriveLetter) => Guest): void {
    this.guestOf = guestOf;
    this.wire();
  }

  /** What the loaded system is to be told about the number of drives; undefined leaves it as its disk has it. */
  get twoDrives(): boolean | undefined {
    if (this.options.driveType !== undefined) return String(this.options.driveType) === '4040';
    return this.volumes.has('B') ? true : undefined;
  }

  /** A disk has been changed in a way that only a warm boot makes safe. */
  get needWarmBoot(): boolean {
    return this.awaitingLogIn.length > 0;
  }

  isProtected(letter: DriveLetter): boolean {
    return this.protectedDrives.includes(letter) || this.volumes.get(letter)?.readOnly === true;
  }

  volume(letter: DriveLetter): Volume | undefined {
    return this.volumes.get(letter);
  }

  /** To be awaited before `insert`. */
  prepare(name: VolumeName): Promise<void> {
    return this.supply.prepare([name]);
  }

  insert(letter: DriveLetter, name: VolumeName): void {
    const old = this.volumes.get(letter);
    old?.flush(this.unfinished(letter, false));
    const volume = this.mount(letter, name);
    const isUnchecked = ({ kind, medium }: Volume): boolean => kind === 'folder' || formatOf(medium) !== FLOPPY;
    if (old && old !== volume && [old, volume].some(isUnchecked)) this.awaitingLogIn.push(letter);
    this.wire();
  }

  /** The host has written to a disk behind the BDOS's back. */
  changedByHost(letter: DriveLetter): void {
    this.awaitingLogIn.push(letter);
    this.wire();
  }

  /** Changes the disk in a single drive. False if the user has given no second disk. */
  swapTo(letter: 'A' | 'B'): boolean {
    if (!this.volumes.has('B')) return false;
    this.inFirstUnit = letter;
    this.wire();
    return true;
  }

  disksLoggedOut(): void {
    for (const volume of this.opened.keys()) volume.files?.loggedOut();
    if (this.awaitingLogIn.length === 0) return;
    this.awaitingLogIn = [];
    this.wire();
  }

  /** Saves finished work. */
  flush(): void {
    this.forEachVolume((volume, letter) => volume.flush(this.unfinished(letter, false)));
  }

  /** Saves, and takes in what was edited on the host. */
  refresh(): void {
    this.forEachVolume((volume) => volume.refresh());
  }

  close(): void {
    try {
      this.forEachVolume((volume, letter) => volume.close(this.unfinished(letter, true)));
    } finally {
      this.isClosed = true;
    }
  }

  /** The disks, in a drive or taken out, whose changes are in memory alone. */
  unsaved(): { letter: DriveLetter; volume: Volume }[] {
    const all = new Map([...this.opened, ...[...this.volumes].map(([letter, volume]) => [volume, letter] as const)]);
    return [...all].filter(([volume]) => volume.hasUnsavedChanges).map(([volume, letter]) => ({ letter, volume }));
  }

  contents(): Partial<Record<DriveLetter, VolumeContent>> {
    return Object.fromEntries([...this.volumes].map(([letter, volume]) => [letter, volume.content()]));
  }

  saveState(): DrivesState {
    return {
      bus: this.bus.saveState(),
      drives: this.devices.map((drive) => drive.saveState()),
      printer: this.printer.saveState(),
      bundledSystem: this.system === BUNDLED_SYSTEM,
      inFirstUnit: this.inFirstUnit,
      awaitingLogIn: [...this.awaitingLogIn],
    };
  }

  loadState(state: DrivesState): void {
    this.system = state.bundledSystem ? BUNDLED_SYSTEM : COMMODORE_SYSTEM;
    this.inFirstUnit = state.inFirstUnit;
    this.awaitingLogIn = [...state.awaitingLogIn];
    this.wire();
    this.bus.loadState(state.bus);
    for (const [index, drive] of this.devices.entries()) drive.loadState(state.drives[index]);
    this.printer.loadState(state.printer);
  }

  /** One volume that cannot be saved does not keep the others from it. */
  private forEachVolume(action: (volume: Volume, letter: DriveLetter) => void): void {
    const errors: unknown[] = [];
    for (const [volume, letter] of this.isClosed ? [] : this.opened) {
      try {
        action(volume, letter);
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  }

  private mount(letter: DriveLetter, name: VolumeName, resume?: VolumeContent): Volume {
    const { title, drives, readsLargeFormat } = this.system;
    if (!drives.includes(letter)) {
      throw new InputError(`there is no drive ${letter}: ${title} has only drives ${drives.join(' and ')}`);
    }
    const volume = this.supply.open(name, {
      letter,
      writeProtect: this.protectedDrives.includes(letter),
      large: readsLargeFormat,
      c128: this.readsC128,
      boots: letter === 'A' && !this.volumes.has('A') && !resume,
      resume,
    });
    const twin = [...this.volumes].find(([other, its]) => its === volume && other !== letter);
    if (twin) throw new InputError(`the disk for drive ${letter} is in drive ${twin[0]} already`);
    this.opened.set(volume, letter);
    this.volumes.set(letter, volume);
    return volume;
  }

  private wire(): void {
    for (const [letter, { files }] of this.volumes) if (files) files.guest = this.guestOf?.(letter);
    for (const [letter, { medium }] of this.volumes) {
      medium.writeProtected = this.isProtected(letter) || this.awaitingLogIn.includes(letter);
    }
    const mediumOf = (letter: DriveLetter): Medium | undefined => this.volumes.get(letter)?.medium;
    const [first, second] = this.devices;
    first.insert(0, mediumOf(this.inFirstUnit));
    if (String(this.options.driveType) !== '1541') first.insert(1, mediumOf('B'));
    second.insert(0, mediumOf(this.system.driveOfSecondDevice));
    second.insert(1, mediumOf('D'));
  }
}
