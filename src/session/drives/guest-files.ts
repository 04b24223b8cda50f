import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { LAST_USER } from '../../disk/directory.ts';
import { FileSystem } from '../../disk/file-system.ts';
import { givenField, requireField } from '../../disk/names.ts';
import { type DriveLetter, driveLetter } from '../options.ts';
import type { Drives } from './drives.ts';

export const MAX_GUEST_FILE_BYTES = 8 * 1024 * 1024;

export interface GuestPath {
  drive: DriveLetter;
  user: number;
  name: string;
}

export interface GuestFile {
  name: string;
  user: number;
  /** Always whole records of 128. */
  bytes: number;
  readOnly: boolean;
  system: boolean;
}

export interface NamedFile extends GuestFile {
  field: string;
}

/** As a GuestPath, but exact for any name. */
export interface FieldPath {
  drive: DriveLetter;
  user: number;
  field: string;
}

/** `NAME.TYP` on drive A, `B:NAME.TYP`, or `B3:NAME.TYP` for user 3. */
export function parseGuestPath(text: string): GuestPath {
  const [, letter = 'A', user = '0', name] = /^(?:([a-z])(\d+)?:)?([^:*?]+)$/i.exec(text) ?? [];
  if (name === undefined || Number(user) > LAST_USER) {
    throw new InputError(`"${printable(text)}" does not name a CP/M file: write NAME.TYP, B:NAME.TYP or B3:NAME.TYP`);
  }
  return { drive: driveLetter(letter), user: Number(user), name };
}

export function guestPathText({ drive, user, name }: GuestPath): string {
  return `${drive}${user || ''}:${printable(name)}`;
}

function fileSystemOf(drives: Drives, letter: DriveLetter): FileSystem {
  const volume = drives.volume(letter);
  if (!volume) throw new InputError(`there is no disk in drive ${letter}`);
  return new FileSystem(volume.medium);
}

/** Those of a folder need not all be on its disk. */
export function filesOn(drives: Drives, letter: DriveLetter): NamedFile[] {
  return drives.volume(letter)?.files?.list() ?? fileSystemOf(drives, letter).list();
}

export function readField(drives: Drives, { drive, user, field }: FieldPath): Uint8Array | undefined {
  const fromFolder = drives.volume(drive)?.files?.readFromFolder(user, field);
  const files = fileSystemOf(drives, drive);
  const file = files.list(user).find((each) => each.field === field);
  return fromFolder ?? (file && files.read(file));
}

/** The BDOS must log the drive in anew before it writes to it. */
export function writeField(drives: Drives, { drive, user, field }: FieldPath, bytes: Uint8Array): void {
  if (drives.isProtected(drive)) throw new InputError(`drive ${drive} is write-protected`);
  const write = (): void => fileSystemOf(drives, drive).writeField(field, bytes, user);
  const folder = drives.volume(drive)?.files;
  if (folder) folder.replace(user, field, bytes.length, write);
  else write();
}

export function listGuestFiles(drives: Drives, letter: DriveLetter): GuestFile[] {
  return filesOn(drives, letter).map(({ name, user, bytes, readOnly, system }) => ({
    name,
    user,
    bytes,
    readOnly,
    system,
  }));
}

export function readGuestFile(drives: Drives, { drive, user, name }: GuestPath): Uint8Array | undefined {
  const field = fileSystemOf(drives, drive).find(name, user)?.field ?? givenField(name);
  return field === undefined ? undefined : readField(drives, { drive, user, field });
}

/** The drive then takes no writes of the guest's until it is logged in anew. */
export function writeGuestFile(drives: Drives, { drive, user, name }: GuestPath, bytes: Uint8Array): void {
  writeField(drives, { drive, user, field: requireField(name) }, bytes);
  drives.changedByHost(drive);
}
