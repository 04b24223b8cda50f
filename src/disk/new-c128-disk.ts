import { latin1Bytes } from '../common/bytes.ts';
import { DiskImage } from './disk-image.ts';
import { DOS_TRACK, EMPTY } from './format.ts';
import { BOOT_MARK, C128_DISK_NAME, DOUBLE_SIDED } from './identify.ts';
import { type C128FormatName, IMAGE_FORMATS } from './image-formats.ts';
import { SECTOR_BYTES } from './medium.ts';
import { BAM_OFFSET } from './system-disk.ts';

const DOS_TRACK_1581 = 40;
/** The C128 calls the code that follows the mark and its empty fields. Ours is one RTS. */
const BOOT_SECTOR = `${BOOT_MARK}\0\0\0\0\0\0\x60`;
const LAST_OF_CHAIN = '\0\xff';

/** Bytes, as text, by their offsets. The rest of the sector is zeros. */
type Content = Record<number, string>;

function header(id: string, version: string): string {
  return `${C128_DISK_NAME.padEnd(18, '\xa0')}${id}\xa0${version}\xa0\xa0`;
}

/** The DOS is shown an empty directory and no free block, so that a SAVE cannot overwrite CP/M's files. */
function dosSectors(name: C128FormatName): [track: number, sector: number, Content][] {
  if (name === '1581') {
    const bam = 'D\xbb80\xc0';
    return [
      [DOS_TRACK_1581, 0, { 0: '\x28\x03D', 4: header('80', '3D') }],
      [DOS_TRACK_1581, 1, { 0: `\x28\x02${bam}` }],
      [DOS_TRACK_1581, 2, { 0: LAST_OF_CHAIN + bam }],
      [DOS_TRACK_1581, 3, { 0: LAST_OF_CHAIN }],
    ];
  }
  const hasTwoSides = name === '1571';
  const sides = hasTwoSides ? String.fromCharCode(DOUBLE_SIDED.mark) : '';
  const bam = { 0: `\x01\x05A${hasTwoSides ? '\x80' : ''}`, [BAM_OFFSET.name]: `${header('65', '2A')}\xa0\xa0` };
  return [
    [1, 0, { 0: BOOT_SECTOR, [DOUBLE_SIDED.offset]: sides }],
    [1, 5, { 0: LAST_OF_CHAIN }],
    [DOS_TRACK, 0, bam],
    ...(hasTwoSides ? [[53, 0, {}] as [number, number, Content]] : []),
  ];
}

/** An empty data disk. */
export function newC128Disk(name: C128FormatName): DiskImage {
  const disk = DiskImage.blank(IMAGE_FORMATS[name].kinds[0]);
  disk.bytes.fill(EMPTY);
  for (const [track, sector, content] of dosSectors(name)) {
    const data = new Uint8Array(SECTOR_BYTES);
    for (const [offset, text] of Object.entries(content)) data.set(latin1Bytes(text), Number(offset));
    disk.writeSector(track, sector, data);
  }
  return disk;
}
