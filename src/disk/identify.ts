import { latin1Text } from '../common/bytes.ts';
import { InputError } from '../common/errors.ts';
import { holdsText } from './bytes.ts';
import { Directory } from './directory.ts';
import { type DiskImage, usualBytes } from './disk-image.ts';
import { fitsFormat, LAST_USER, looksLikeFile } from './entry.ts';
import { DOS_TRACK, ENTRY_BYTES } from './format.ts';
import { blockFormatOf, FORMAT_NAMES, type FormatName, IMAGE_FORMATS } from './image-formats.ts';
import { type Medium, SECTOR_BYTES } from './medium.ts';
import { BAM_OFFSET, DISK_NAME } from './system-disk.ts';

/** At the start of the first sector. The C128 boots from such a disk, and its CP/M takes it for its own. */
export const BOOT_MARK = 'CBM';
export const DOUBLE_SIDED = { offset: 255, mark: 0xff };
export const C128_DISK_NAME = 'CP/M PLUS';

export interface Identity {
  format: FormatName;
  /** Why it may be another. Nothing is written to such an image. */
  doubt?: string;
}

export type NotCpm = 'dos' | 'unformatted' | 'unknown';

const REFUSALS: Record<NotCpm, string> = {
  dos: 'is a plain Commodore DOS disk, not a CP/M disk',
  unformatted: 'is an unformatted disk',
  unknown: 'is not a CP/M disk of the C64 or C128: it has no CP/M directory',
};

/** How a disk's directory looks when it is read in one format. */
interface Evidence {
  format: FormatName;
  /** Half of the entries are enough, so that a damaged disk can still be checked and emptied. */
  isDirectory: boolean;
  /** Those of files, with just the blocks that their length calls for. */
  fittingEntries: number;
}

function evidenceFor(disk: DiskImage, name: FormatName): Evidence {
  const format = blockFormatOf(name);
  const directory = new Directory(disk, { format, salvage: true });
  const entries = directory.entries();
  const likely = entries.filter((entry) => entry.user <= LAST_USER && looksLikeFile(entry));
  // Text has blanks, which is the mark of a label, and a disk has only one.
  const unlikely = entries.length - likely.length + Math.max(0, directory.slots('label').length - 1);
  const readable = format.entries - directory.badPlaces.length * (SECTOR_BYTES / ENTRY_BYTES);
  return {
    format: name,
    isDirectory: readable > 0 && unlikely <= readable / 2,
    fittingEntries: likely.filter((entry) => fitsFormat(format, entry)).length,
  };
}

/** What the formatting program left to tell the format by. Alone, the boot mark is that of any C128 program's disk. */
function markedFormat(disk: DiskImage, hasDirectory: boolean): FormatName | undefined {
  if (disk.kind === 'D81') return holdsText(disk.readSector(40, 0), 4, C128_DISK_NAME) ? '1581' : undefined;
  const [boot, bam] = [disk.readSector(1, 0), disk.readSector(DOS_TRACK, 0)];
  if (holdsText(boot, 0, BOOT_MARK) && (hasDirectory || holdsText(bam, BAM_OFFSET.name, C128_DISK_NAME))) {
    return boot[DOUBLE_SIDED.offset] === DOUBLE_SIDED.mark ? '1571' : 'c128';
  }
  return holdsText(bam, BAM_OFFSET.name, DISK_NAME) ? 'c64' : undefined;
}

function otherKind(disk: DiskImage): NotCpm {
  const [track, version] = disk.kind === 'D81' ? [40, 'D'] : [DOS_TRACK, 'A'];
  const header = disk.readSector(track, 0);
  if (header[0] === track || holdsText(header, BAM_OFFSET.format, version)) return 'dos';
  const sectors = disk.bytes.subarray(0, usualBytes(disk.kind));
  return sectors.every((byte) => byte === sectors[0]) ? 'unformatted' : 'unknown';
}

export function formatsFor({ kind }: DiskImage): FormatName[] {
  const isUsual = (name: FormatName): number => Number(IMAGE_FORMATS[name].kinds[0] === kind);
  return FORMAT_NAMES.filter((name) => IMAGE_FORMATS[name].kinds.includes(kind)).sort(
    (a, b) => isUsual(b) - isUsual(a),
  );
}

/** Goes by the directory that each format would have. The marks settle a tie, and raise a doubt if they disagree. */
export function identify(disk: DiskImage): Identity | NotCpm {
  const possible = formatsFor(disk);
  const found = possible.map((name) => evidenceFor(disk, name)).filter(({ isDirectory }) => isDirectory);
  const marked = markedFormat(disk, found.length > 0);
  const most = Math.max(0, ...found.map(({ fittingEntries }) => fittingEntries));
  const best = found.filter(({ fittingEntries }) => fittingEntries === most).map(({ format }) => format);
  const inDoubt = (format: FormatName, doubt: string): Identity => ({ format, doubt });

  if (marked && !possible.includes(marked)) {
    return inDoubt('c128', 'it is marked as double-sided, and the image has only one side');
  }
  const format = marked && (most === 0 || best.includes(marked)) ? marked : best.at(0);
  if (format === undefined) return otherKind(disk);
  // The C128's two directories for 5.25-inch disks start in the same place.
  const rival = found.find((each) => (each.format === 'c64') !== (format === 'c64') && each.fittingEntries > 0);
  if (rival) return inDoubt(format, `it also has a directory in the ${rival.format} format`);
  if (format !== 'c64' && !best.includes(format)) return inDoubt(format, 'its directory is mostly unreadable');
  if (marked && marked !== format && found.some((each) => each.format === marked)) {
    return inDoubt(format, `it is marked as ${marked}`);
  }
  if (!marked && most > 0 && best.length > 1) return inDoubt(format, `its files also fit the ${best[1]} format`);
  return { format };
}

/** A quick test that passes all disks made by c64cpm or Commodore's COPY, and no C128 disk. */
export function isMarkedAsC64(disk: DiskImage): boolean {
  return markedFormat(disk, true) === 'c64';
}

/** Whether a disk's system can read the C128's formats. Our BIOS says so in its loader; the first release's could not. */
export function takesDiskParameters(systemDisk: Medium): boolean {
  return latin1Text(systemDisk.readSector(1, 5)).includes('+DPB');
}

/** `title` names the disk in the error. */
export function refusalOf(kind: NotCpm, title: string): InputError {
  return new InputError(`${title} ${REFUSALS[kind]}`);
}

export function describeDoubt({ format, doubt }: Identity, title: string): string {
  return `the format of ${title} is in doubt: it seems to be ${format}, but ${doubt}`;
}
