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

export function listGuestFiles(drives: Drives, letter: DriveLetter): GuestFile[] {
  const files = drives.volume(letter)?.files?.list() ?? fileSystemOf(drives, letter).list();
  return files.map(({ name, user, bytes, readOnly, system }) => ({ name, user, bytes, readOnly, system }));
}

export function readGuestFile(drives: Drives, { drive, user, name }: GuestPath): Uint8Array | undefined {
  const files = fileSystemOf(drives, drive);
  const file = files.find(name, user);
  const field = file?.field ?? givenField(name);
  const fromFolder = field === undefined ? undefined : drives.volume(drive)?.files?.readFromFolder(user, field);
  return fromFolder ?? (file && files.read(file));
}

/** The drive then takes no writes of the guest's until it is logged in anew. */
export function writeGuestFile(drives: Drives, { drive, user, name }: GuestPath, bytes: Uint8Array): void {
  if (drives.isProtected(drive)) throw new InputError(`drive ${drive} is write-protected`);
  const write = (): void => fileSystemOf(drives, drive).write(name, bytes, user);
  const folder = drives.volume(drive)?.files;
  if (folder) folder.replace(user, requireField(name), bytes.length, write);
  else write();
  drives.changedByHost(drive);
}
