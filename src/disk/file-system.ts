import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import { type Attributes, blocksOf, type CpmFile, Directory, EXTENT_RECORDS, type Room } from './directory.ts';
import {
  DIRECTORY_BLOCKS,
  type DiskFormat,
  describeBadPlace,
  firstBadPlace,
  formatOf,
  placesOfBlock,
  RECORD_BYTES,
  recordsFor,
} from './format.ts';
import { type Medium, SECTOR_BYTES } from './medium.ts';
import { hasWildcards, patternTest, requireField } from './names.ts';

/** ^Z, which ends a text and pads a file's last record. */
export const END_OF_TEXT = 0x1a;

export function padToRecords(bytes: Uint8Array): Uint8Array {
  if (bytes.length % RECORD_BYTES === 0) return bytes;
  const padded = new Uint8Array(recordsFor(bytes.length) * RECORD_BYTES);
  padded.set(bytes);
  return padded.fill(END_OF_TEXT, bytes.length);
}

/** The files of a CP/M disk. It keeps nothing between calls, so a guest may use the disk meanwhile. */
export class FileSystem {
  readonly format: DiskFormat;

  constructor(private readonly medium: Medium) {
    this.format = formatOf(medium);
  }

  /** The files of one user, or of all, in the directory's order. */
  list(user?: number): CpmFile[] {
    return new Directory(this.medium).files().filter((file) => user === undefined || file.user === user);
  }

  /** Case is ignored unless two names differ in nothing else. A name is also found as `printable` spells it. */
  find(name: string, user = 0): CpmFile | undefined {
    const files = this.list(user);
    const spelledAs = (text: string): CpmFile | undefined =>
      files.find((file) => file.name === text || printable(file.name) === text);
    if (hasWildcards(name)) return spelledAs(name);
    const fits = patternTest(name);
    return spelledAs(name) ?? spelledAs(name.toUpperCase()) ?? files.find((file) => fits(file.field));
  }

  /** The files that a name or a pattern with `*` and `?` stands for. */
  match(pattern: string, user = 0): CpmFile[] {
    if (!hasWildcards(pattern)) return [this.find(pattern, user)].filter((file) => file !== undefined);
    const fits = patternTest(pattern);
    return this.list(user).filter((file) => fits(file.field));
  }

  require(file: string | CpmFile, user = 0): CpmFile {
    const found = typeof file === 'string' ? this.find(file, user) : file;
    if (found) return found;
    throw new InputError(`there is no file ${printable(String(file))}${user === 0 ? '' : ` in user area ${user}`}`);
  }

  /** Whole records. Holes read as zeros. */
  read(name: string | CpmFile, user = 0): Uint8Array {
    const file = this.require(name, user);
    const refuse = (cause: string): never => {
      throw new InputError(`${printable(file.name)} cannot be read: ${cause}`);
    };
    if (file.entries.some(({ extent, records }) => extent === undefined || records > EXTENT_RECORDS)) {
      refuse('its directory entry is damaged');
    }
    const bytes = new Uint8Array(file.bytes);
    for (const [index, block] of blocksOf(this.format, file).entries()) {
      if (block === 0) continue;
      if (block < DIRECTORY_BLOCKS || block >= this.format.blocks) refuse(`its block ${block} is out of range`);
      let offset = index * this.format.blockBytes;
      for (const place of placesOfBlock(this.format, block)) {
        if (offset >= bytes.length) break;
        if (this.medium.sectorError(place.track, place.sector) !== 0) refuse(describeBadPlace(this.medium, place));
        bytes.set(this.medium.readSector(place.track, place.sector).subarray(0, bytes.length - offset), offset);
        offset += SECTOR_BYTES;
      }
    }
    return bytes;
  }

  /** Replaces a file of the same name. If the new one does not fit, nothing changes. */
  write(name: string, bytes: Uint8Array, user = 0): void {
    const field = requireField(name);
    const directory = new Directory(this.medium);
    const old = directory.files().find((file) => file.user === user && file.field === field);
    if (old) directory.remove(old);
    const file = directory.add(user, field, bytes.length, this.soundRoom(directory));
    const sectorBytes = new Uint8Array(SECTOR_BYTES);
    let offset = 0;
    for (const { track, sector } of blocksOf(this.format, file).flatMap((block) => placesOfBlock(this.format, block))) {
      if (offset >= bytes.length) break;
      sectorBytes.fill(END_OF_TEXT).set(bytes.subarray(offset, offset + SECTOR_BYTES));
      this.medium.writeSector(track, sector, sectorBytes);
      offset += SECTOR_BYTES;
    }
    directory.save();
  }

  remove(name: string | CpmFile, user = 0): void {
    this.change((directory) => directory.remove(this.require(name, user)));
  }

  rename(name: string | CpmFile, newName: string, user = 0): void {
    const file = this.require(name, user);
    const field = requireField(newName);
    if (field !== file.field && this.list(file.user).some((other) => other.field === field)) {
      throw new InputError(`there is a file ${newName.toUpperCase()} already`);
    }
    this.change((directory) => directory.rename(file, field));
  }

  setAttributes(name: string | CpmFile, attributes: Partial<Attributes>, user = 0): void {
    this.change((directory) => directory.setAttributes(this.require(name, user), attributes));
  }

  /** The free entries, and the free blocks that have no bad sector. */
  room(): Room {
    return this.soundRoom(new Directory(this.medium));
  }

  private soundRoom(directory: Directory): Room {
    const { slots, blocks } = directory.room();
    return { slots, blocks: blocks.filter((block) => !firstBadPlace(this.medium, placesOfBlock(this.format, block))) };
  }

  private change(edit: (directory: Directory) => void): void {
    const directory = new Directory(this.medium);
    edit(directory);
    directory.save();
  }
}
