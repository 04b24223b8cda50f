import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import { Directory, type Reading, type Room } from './directory.ts';
import { type Attributes, blocksOf, bytesPerEntry, type CpmFile, EXTENT_RECORDS, positionOf } from './entry.ts';
import {
  type BlockFormat,
  blocksFor,
  type CpmMedium,
  DIRECTORY_BLOCKS,
  describeBadPlace,
  firstBadPlace,
  formatOf,
  placesOfBlock,
  RECORD_BYTES,
  recordsFor,
} from './format.ts';
import { SECTOR_BYTES } from './medium.ts';
import { fieldOf, hasWildcards, patternTest, requireField } from './names.ts';

/** ^Z, which ends a text and pads a file's last record. */
export const END_OF_TEXT = 0x1a;

export function padToRecords(bytes: Uint8Array): Uint8Array {
  if (bytes.length % RECORD_BYTES === 0) return bytes;
  const padded = new Uint8Array(recordsFor(bytes.length) * RECORD_BYTES);
  padded.set(bytes);
  return padded.fill(END_OF_TEXT, bytes.length);
}

/** Case is ignored unless two names differ in nothing else. A name is also found as `printable` spells it. */
function findAmong(files: CpmFile[], name: string): CpmFile | undefined {
  const spelledAs = (text: string): CpmFile | undefined =>
    files.find((file) => file.name === text || printable(file.name) === text);
  if (hasWildcards(name)) return spelledAs(name);
  const fits = patternTest(name);
  return (
    spelledAs(name) ??
    spelledAs(name.toUpperCase()) ??
    files.find((file) => fits(file.field)) ??
    files.find((file) => file.field === fieldOf(name))
  );
}

/** The files that a name or a pattern with `*` and `?` stands for. */
export function matchAmong(files: CpmFile[], pattern: string): CpmFile[] {
  const field = hasWildcards(pattern) ? undefined : findAmong(files, pattern)?.field;
  const fits = hasWildcards(pattern) ? patternTest(pattern) : (each: string) => each === field;
  return files.filter((file) => fits(file.field));
}

/** What is wrong with a file. */
export interface Damage {
  cause: string;
  /** The bytes that could not be read, if it is known which. */
  hole?: { start: number; end: number };
}

/** The files of a CP/M disk. It keeps nothing between calls, so a guest may use the disk meanwhile. */
export class FileSystem {
  readonly format: BlockFormat;

  constructor(
    private readonly medium: CpmMedium,
    private readonly reading: Reading = {},
  ) {
    this.format = reading.format ?? formatOf(medium);
  }

  directory(): Directory {
    return new Directory(this.medium, this.reading);
  }

  /** The files of one user, or of all, in the directory's order. */
  list(user?: number): CpmFile[] {
    return this.directory()
      .files()
      .filter((file) => user === undefined || file.user === user);
  }

  find(name: string, user = 0): CpmFile | undefined {
    return findAmong(this.list(user), name);
  }

  match(pattern: string, user = 0): CpmFile[] {
    return matchAmong(this.list(user), pattern);
  }

  require(file: string | CpmFile, user = 0): CpmFile {
    const found = typeof file === 'string' ? this.find(file, user) : file;
    if (found) return found;
    throw new InputError(`there is no file ${printable(String(file))}${user === 0 ? '' : ` in user area ${user}`}`);
  }

  /** Whole records. Holes read as zeros. */
  read(name: string | CpmFile, user = 0): Uint8Array {
    const file = this.require(name, user);
    const { bytes, damage } = this.salvage(file);
    if (damage.length > 0) throw new InputError(`${printable(file.name)} cannot be read: ${damage[0].cause}`);
    return bytes;
  }

  /** All that can be read of a file, with zeros for the rest. */
  salvage(file: CpmFile): { bytes: Uint8Array; damage: Damage[] } {
    const { format, medium } = this;
    const bytes = new Uint8Array(file.bytes);
    const damage = this.damageToEntries(file);
    const lose = (start: number, length: number, cause: string): number =>
      damage.push({ cause, hole: { start, end: Math.min(start + length, bytes.length) } });
    for (const [index, block] of blocksOf(format, file).entries()) {
      let offset = index * format.blockBytes;
      if (block === 0) continue;
      if (block < DIRECTORY_BLOCKS || block >= format.blocks) {
        lose(offset, format.blockBytes, `its block ${block} is out of range`);
        continue;
      }
      for (const place of placesOfBlock(format, block)) {
        if (offset >= bytes.length) break;
        if (medium.sectorError(place.track, place.sector)) lose(offset, SECTOR_BYTES, describeBadPlace(medium, place));
        else {
          const sector = medium.readSector(place.track, place.sector);
          bytes.set(offset + SECTOR_BYTES > bytes.length ? sector.subarray(0, bytes.length - offset) : sector, offset);
        }
        offset += SECTOR_BYTES;
      }
    }
    return { bytes, damage };
  }

  /** Replaces a file of the same name. If the new one does not fit, nothing changes. */
  write(name: string, bytes: Uint8Array, user = 0): void {
    this.writeField(requireField(name), bytes, user);
  }

  /** The same, for a name that need not be one that a user could type. */
  writeField(field: string, bytes: Uint8Array, user = 0): void {
    const directory = this.directory();
    const old = directory.files().find((file) => file.user === user && file.field === field);
    if (old) directory.remove(old);
    const file = directory.add(
      user,
      field,
      bytes.length,
      this.soundRoom(directory, blocksFor(this.format, bytes.length)),
    );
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
    return this.soundRoom(this.directory());
  }

  private damageToEntries({ entries, bytes }: CpmFile): Damage[] {
    if (entries.some(({ extent, records }) => extent === undefined || records > EXTENT_RECORDS)) {
      return [{ cause: 'its directory entry is damaged' }];
    }
    if (!this.reading.salvage || this.directory().badPlaces.length === 0) return [];
    const span = bytesPerEntry(this.format);
    const positions = entries.map((entry) => positionOf(this.format, entry));
    const damage: Damage[] = [];
    for (let start = 0; start < bytes; start += span) {
      if (positions.includes(start / span)) continue;
      damage.push({ cause: 'its entry is lost with a bad directory sector', hole: { start, end: start + span } });
    }
    if (bytes > 0 && bytes % span === 0) damage.push({ cause: 'it may go on in a bad directory sector' });
    return damage;
  }

  private soundRoom(directory: Directory, mostBlocks: number = Infinity): Room {
    const { slots, blocks: free } = directory.room();
    const blocks: number[] = [];
    for (let index = 0; index < free.length && blocks.length < mostBlocks; index++) {
      if (!firstBadPlace(this.medium, placesOfBlock(this.format, free[index]))) blocks.push(free[index]);
    }
    return { slots, blocks };
  }

  private change(edit: (directory: Directory) => void): void {
    const directory = this.directory();
    edit(directory);
    directory.save();
  }
}
