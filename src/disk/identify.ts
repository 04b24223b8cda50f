import { InputError } from '../common/errors.ts';
import { D64, d64Tracks } from './d64.ts';
import { LAST_USER } from './directory.ts';
import { DOS_TRACK, directoryPlaces, EMPTY, ENTRY_BYTES, FLOPPY } from './format.ts';
import { SECTOR_BYTES } from './medium.ts';
import { fieldAt } from './names.ts';
import { BAM_OFFSET, DISK_NAME } from './system-disk.ts';

const USUAL_D64_BYTES = 174848;
const OTHER_SIZES = [
  { sizes: [349696, 351062], what: 'a D71 image (of a 1571 disk)' },
  { sizes: [819200, 822400], what: 'a D81 image (of a 1581 disk)' },
];
const OTHER_SIGNATURES = [
  { signature: 'GCR-1541', what: 'a G64 image' },
  { signature: 'GCR-1571', what: 'a G71 image' },
  { signature: 'PK\x03\x04', what: 'a ZIP archive' },
];

export type DiskKind = 'cpm' | 'c128' | 'dos' | 'unformatted' | 'unknown';

const REFUSALS: Record<Exclude<DiskKind, 'cpm'>, string> = {
  c128: "is a C128 CP/M disk, whose format differs from the C64's",
  dos: 'is a plain Commodore DOS disk, not a CP/M disk',
  unformatted: 'is an unformatted disk',
  unknown: 'is not a C64 CP/M disk: it has no CP/M directory',
};

function holdsText(bytes: Uint8Array, offset: number, text: string): boolean {
  return String.fromCharCode(...bytes.subarray(offset, offset + text.length)) === text;
}

/** The D64 in `bytes`, or an error that says what they are instead. `title` names them in it. */
export function parseD64(bytes: Uint8Array, title: string): D64 {
  const other =
    OTHER_SIGNATURES.find(({ signature }) => holdsText(bytes, 0, signature)) ??
    OTHER_SIZES.find(({ sizes }) => sizes.includes(bytes.length));
  if (other) throw new InputError(`${title} is ${other.what}; only D64 images can be used`);
  if (d64Tracks(bytes.length) !== undefined) return new D64(bytes);
  const what =
    bytes.length < USUAL_D64_BYTES ? 'is cut off, or is not a D64 image' : 'is not a D64 image, or is cut off';
  throw new InputError(`${title} ${what}: its size is ${bytes.length} bytes, and a D64 usually has ${USUAL_D64_BYTES}`);
}

/** Half of the entries are enough, so that a damaged disk can still be checked and emptied. */
function hasCpmDirectory(disk: D64): boolean {
  let likelyEntries = 0;
  for (const { track, sector } of directoryPlaces(FLOPPY)) {
    const data = disk.readSector(track, sector);
    for (let start = 0; start < SECTOR_BYTES; start += ENTRY_BYTES) {
      const isFile = data[start] <= LAST_USER && /^[!-~][ -~]+$/.test(fieldAt(data, start)) && data[start + 12] < 32;
      if (isFile || data[start] === EMPTY) likelyEntries++;
    }
  }
  return likelyEntries >= FLOPPY.entries / 2;
}

export function kindOf(disk: D64): DiskKind {
  const bam = disk.readSector(DOS_TRACK, 0);
  if (holdsText(bam, BAM_OFFSET.name, 'CP/M PLUS') || holdsText(disk.readSector(1, 0), 0, 'CBM')) return 'c128';
  if (holdsText(bam, BAM_OFFSET.name, DISK_NAME) || hasCpmDirectory(disk)) return 'cpm';
  if (bam[0] === DOS_TRACK || holdsText(bam, BAM_OFFSET.format, 'A')) return 'dos';
  const sectors = disk.bytes.subarray(0, USUAL_D64_BYTES);
  return sectors.every((byte) => byte === sectors[0]) ? 'unformatted' : 'unknown';
}

export function requireKind(disk: D64, title: string, allowed: DiskKind[] = []): void {
  const kind = kindOf(disk);
  if (kind !== 'cpm' && !allowed.includes(kind)) throw new InputError(`${title} ${REFUSALS[kind]}`);
}
