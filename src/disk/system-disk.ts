import { InputError } from '../common/errors.ts';
import {
  DOS_TRACK,
  describeBadPlace,
  directoryPlaces,
  EMPTY,
  FLOPPY,
  firstBadPlace,
  formatOf,
  LARGE,
  type Place,
} from './format.ts';
import { type Medium, SECTOR_BYTES } from './medium.ts';

export const SMALLEST_MEMORY_K = 20;
/** The default, and the most that fits below the chips. */
export const LARGEST_MEMORY_K = 48;
/** The system lies under the KERNAL, and programs reach it through a gate below the chips. */
export const GATED_MEMORY_K = 52;
/** The same system with no gate, for the cartridge on which only IN and OUT reach the chips. */
export const IORQ_MEMORY_K = 60;
export const MEMORY_SIZES = `${SMALLEST_MEMORY_K} to ${LARGEST_MEMORY_K}, ${GATED_MEMORY_K} or ${IORQ_MEMORY_K}`;
const SMALLEST_CCP_PAGE = 0x34;
const PAGES_PER_K = 4;

/** The sectors of tracks 1 and 2, counted through, at which the system's parts begin. */
const SECTOR_OF = { boot65: 0, bios65: 1, boot80: 5, bdos: 14, bios80: 28, end: 34 };
const BIOS_GATED = 0x34;
/** The jump at the entry of the BDOS lands within its first K. */
const BDOS_JUMP = { offset: 6, opcode: 0xc3, pagesFromCcp: 8 };

export const DISK_NAME = 'CP/M DISK';
export const BAM_OFFSET = { format: 2, name: 0x90 };
const DOS_PADDING = '\xa0';
const DOS_ENTRY = { bytes: 32, type: 2, name: 5, blocks: 30 };
const CLOSED_PROGRAM = 0x82;
const TYPE_MASK = 0x87;
const LOADER_NAME = 'CPM'.padEnd(16, DOS_PADDING);

export interface SystemImage {
  /** The Commodore file "CPM", with its load address. */
  boot65: Uint8Array;
  /** BIOS65 and its tables, $0A00 to $0DFF. */
  bios65: Uint8Array;
  /** BOOT80, CCP, BDOS and BIOS80 in the assembler's relocatable format. */
  relocatable: Uint8Array;
}

function codesOf(text: string): number[] {
  return Array.from(text, (character) => character.charCodeAt(0));
}

function systemPlace(index: number): Place {
  return { track: 1 + Math.floor(index / FLOPPY.sectorsPerTrack), sector: index % FLOPPY.sectorsPerTrack };
}

function readSystemSector(disk: Medium, index: number): Uint8Array {
  const { track, sector } = systemPlace(index);
  return disk.readSector(track, sector);
}

function writeSystemSectors(disk: Medium, first: number, end: number, bytes: Uint8Array): void {
  for (let index = first; index < end; index++) {
    const data = new Uint8Array(SECTOR_BYTES);
    data.set(bytes.subarray((index - first) * SECTOR_BYTES, (index - first + 1) * SECTOR_BYTES));
    const { track, sector } = systemPlace(index);
    disk.writeSector(track, sector, data);
  }
}

/** The DOS is shown no free block outside its own track, so that a SAVE cannot overwrite CP/M's files. */
function writeBam(disk: Medium): void {
  const bam = new Uint8Array(SECTOR_BYTES);
  bam.set([DOS_TRACK, 1, ...codesOf(formatOf(disk) === LARGE ? 'H' : 'A')]);
  bam.set([17, 0xfc, 0xff, 0x07], DOS_TRACK * 4);
  bam.set(codesOf(`${DISK_NAME.padEnd(18, DOS_PADDING)}65${DOS_PADDING}2A${DOS_PADDING.repeat(4)}`), BAM_OFFSET.name);
  disk.writeSector(DOS_TRACK, 0, bam);
}

function emptyDosDirectory(): Uint8Array {
  const sector = new Uint8Array(SECTOR_BYTES);
  sector[1] = 0xff;
  return sector;
}

/** Makes an empty data disk. */
export function formatCpmDisk(disk: Medium): void {
  disk.erase();
  writeBam(disk);
  disk.writeSector(DOS_TRACK, 1, emptyDosDirectory());
  const empty = new Uint8Array(SECTOR_BYTES).fill(EMPTY);
  for (const { track, sector } of directoryPlaces(formatOf(disk))) disk.writeSector(track, sector, empty);
}

function relocate(relocatable: Uint8Array, page: number): Uint8Array {
  const length = relocatable[0] | (relocatable[1] << 8);
  const marks = relocatable.subarray(2 + length);
  const bytes = new Uint8Array(relocatable.subarray(2, 2 + length));
  for (let group = 0; group < marks.length; group++) {
    for (let rest = marks[group]; rest !== 0; rest &= rest - 1)
      bytes[8 * group + Math.clz32(rest & -rest) - 24] += page;
  }
  return bytes;
}

export function isMemorySize(memoryK: number): boolean {
  if (memoryK === GATED_MEMORY_K || memoryK === IORQ_MEMORY_K) return true;
  return Number.isInteger(memoryK) && memoryK >= SMALLEST_MEMORY_K && memoryK <= LARGEST_MEMORY_K;
}

/** BOOT80, CCP, BDOS and BIOS80, as MOVCPM would make them. */
function sizedSystem({ relocatable }: SystemImage, memoryK: number): Uint8Array {
  const gated = memoryK === GATED_MEMORY_K;
  const ccpPage = SMALLEST_CCP_PAGE + ((gated ? IORQ_MEMORY_K : memoryK) - SMALLEST_MEMORY_K) * PAGES_PER_K;
  const bytes = relocate(relocatable, ccpPage);
  if (gated) bytes[(SECTOR_OF.bios80 - SECTOR_OF.boot80) * SECTOR_BYTES + BIOS_GATED] = 1;
  return bytes;
}

/** Makes a disk bootable. Its CP/M files stay. */
export function installSystem(disk: Medium, system: SystemImage, memoryK: number): void {
  if (!isMemorySize(memoryK)) throw new InputError(`a system's memory is ${MEMORY_SIZES} K`);
  const systemPlaces = Array.from({ length: SECTOR_OF.end }, (_, index) => systemPlace(index));
  const bad = firstBadPlace(disk, [...systemPlaces, { track: DOS_TRACK, sector: 0 }, { track: DOS_TRACK, sector: 1 }]);
  if (bad) throw new InputError(`the system cannot be written: ${describeBadPlace(disk, bad)}`);

  // A file's last sector starts with a zero and the position of its last byte.
  const loader = Uint8Array.of(0, system.boot65.length + 1, ...system.boot65);
  writeSystemSectors(disk, SECTOR_OF.boot65, SECTOR_OF.bios65, loader);
  writeSystemSectors(disk, SECTOR_OF.bios65, SECTOR_OF.boot80, system.bios65);
  writeSystemSectors(disk, SECTOR_OF.boot80, SECTOR_OF.end, sizedSystem(system, memoryK));

  // The loader is the first entry. Other Commodore files on a disk that had one stay listed.
  const hadLoader = hasLoader(disk);
  const directory = hadLoader ? Uint8Array.from(disk.readSector(DOS_TRACK, 1)) : emptyDosDirectory();
  directory.set([CLOSED_PROGRAM, 1, 0, ...codesOf(LOADER_NAME)], DOS_ENTRY.type);
  directory.set([1, 0], DOS_ENTRY.blocks);
  disk.writeSector(DOS_TRACK, 1, directory);
  if (!hadLoader) writeBam(disk);
}

function hasLoader(disk: Medium): boolean {
  const directory = disk.readSector(DOS_TRACK, 1);
  for (let start = 0; start < SECTOR_BYTES; start += DOS_ENTRY.bytes) {
    if ((directory[start + DOS_ENTRY.type] & TYPE_MASK) === CLOSED_PROGRAM) return true;
  }
  return false;
}

/** Whether a disk has a Commodore program to start, and something for it to load. */
export function hasSystem(disk: Medium): boolean {
  const isBlank = (data: Uint8Array): boolean => data.subarray(1).every((byte) => byte === data[1]);
  return hasLoader(disk) && [SECTOR_OF.bios65, SECTOR_OF.boot80].every((at) => !isBlank(readSystemSector(disk, at)));
}

export function memoryKOfCcpPage(page: number): number {
  return SMALLEST_MEMORY_K + Math.floor((page - SMALLEST_CCP_PAGE) / PAGES_PER_K);
}

/** The size of the system on a disk, from the address that its BDOS was made for. */
export function systemMemoryK(disk: Medium): number | undefined {
  const bdos = readSystemSector(disk, SECTOR_OF.bdos);
  if (!hasSystem(disk) || bdos[BDOS_JUMP.offset] !== BDOS_JUMP.opcode) return undefined;
  const memoryK = memoryKOfCcpPage(bdos[BDOS_JUMP.offset + 2] - BDOS_JUMP.pagesFromCcp);
  const gated = memoryK === IORQ_MEMORY_K && readSystemSector(disk, SECTOR_OF.bios80)[BIOS_GATED] !== 0;
  return gated ? GATED_MEMORY_K : memoryK;
}
