import { type BlockFormat, directoryPlaces, EMPTY, ENTRY_BYTES, RECORD_BYTES } from '../../disk/format.ts';
import { SECTOR_BYTES } from '../../disk/medium.ts';
import type { Memory } from '../../machine/memory.ts';
import { BDOS_BYTES, Z80_OFFSET, z80Byte, z80Word } from '../guest/addresses.ts';
import type { DriveTables } from './folder-files.ts';

/** A disk header, as CP/M's manual gives it. The BDOS keeps the number of used entries in its first scratch word. */
const HEADER = { usedEntries: 2, directoryBuffer: 8, parameters: 10, checksums: 12, allocation: 14, bytes: 16 };
const PARAMETERS = { blockShift: 2, blockMask: 3, lastBlock: 5, lastEntry: 7, checkedRecords: 11 };
/** The BIOS's one sector, and where it came from, in 6510 addresses. */
const BUFFER = { data: 0x0800, sector: 0x0902, track: 0x0903 };
/** Our BIOS keeps the headers behind the mailbox. Its own pages still hold the pattern that they were copied from. */
const BUNDLED_HEADERS = 0xf940;
const ENTRY_BLOCKS = 16;

export interface LoadedSystem {
  bios: number;
  isBundled: boolean;
}

function isHeader(ram: Uint8Array, address: number): boolean {
  const parameters = z80Word(ram, address + HEADER.parameters);
  const shift = z80Byte(ram, parameters + PARAMETERS.blockShift);
  return shift >= 3 && shift <= 7 && z80Byte(ram, parameters + PARAMETERS.blockMask) === (1 << shift) - 1;
}

/** The headers of all drives follow each other, and share one directory buffer. */
function firstHeader(ram: Uint8Array, bios: number): number | undefined {
  for (let address = bios; address <= 0x10000 - 2 * HEADER.bytes; address++) {
    const buffer = z80Word(ram, address + HEADER.directoryBuffer);
    if (buffer < bios || buffer !== z80Word(ram, address + HEADER.bytes + HEADER.directoryBuffer)) continue;
    if (isHeader(ram, address) && isHeader(ram, address + HEADER.bytes)) return address;
  }
  return undefined;
}

function sum(bytes: Uint8Array): number {
  return bytes.reduce((total, byte) => total + byte, 0);
}

/** The tables in the guest's memory: the allocation vector, the directory's checksums and length, the sector buffer. */
export class TablesInMemory implements DriveTables {
  private readonly ram: Uint8Array;
  private headers: number[] | undefined;

  private constructor(
    private readonly memory: Memory,
    private readonly format: BlockFormat,
    private readonly header: number,
    private readonly system: LoadedSystem,
  ) {
    this.ram = memory.ram;
  }

  static find(memory: Memory, system: LoadedSystem, drive: number, format: BlockFormat): TablesInMemory | undefined {
    const { ram } = memory;
    const first = system.isBundled ? BUNDLED_HEADERS : firstHeader(ram, system.bios);
    if (first === undefined) return undefined;
    const header = first + drive * HEADER.bytes;
    const parameters = z80Word(ram, header + HEADER.parameters);
    if (z80Word(ram, parameters + PARAMETERS.lastBlock) !== format.blocks - 1) return undefined;
    if (z80Word(ram, parameters + PARAMETERS.lastEntry) !== format.entries - 1) return undefined;
    return new TablesInMemory(memory, format, header, system);
  }

  isBlockTaken(block: number): boolean {
    return (z80Byte(this.ram, this.pointer(HEADER.allocation) + (block >> 3)) & (0x80 >> (block & 7))) !== 0;
  }

  directorySectorChanged(index: number, before: Uint8Array, after: Uint8Array): void {
    for (const block of this.blocksIn(before)) this.markBlock(block, false);
    for (const block of this.blocksIn(after)) this.markBlock(block, true);
    for (let start = 0; start < SECTOR_BYTES; start += ENTRY_BYTES) {
      if (after[start] !== EMPTY) this.countEntries((index * SECTOR_BYTES + start) / ENTRY_BYTES + 1);
    }
    const checkedRecords = z80Word(this.ram, this.pointer(HEADER.parameters) + PARAMETERS.checkedRecords);
    for (let start = 0; start < SECTOR_BYTES; start += RECORD_BYTES) {
      const record = (index * SECTOR_BYTES + start) / RECORD_BYTES;
      const address = this.pointer(HEADER.checksums) + record;
      const [from, to] = [before, after].map((data) => sum(data.subarray(start, start + RECORD_BYTES)));
      if (record < checkedRecords) this.store(address, z80Byte(this.ram, address) + to - from);
    }
    const { track, sector } = directoryPlaces(this.format)[index];
    const isBuffered = this.ram[BUFFER.track] === track && this.ram[BUFFER.sector] === sector;
    if (isBuffered && before.every((byte, at) => byte === this.ram[BUFFER.data + at])) {
      for (const [at, byte] of after.entries()) this.memory.writeRam(BUFFER.data + at, byte);
    }
  }

  private pointer(offset: number): number {
    return z80Word(this.ram, this.header + offset);
  }

  private store(z80Address: number, value: number): void {
    this.memory.writeRam((z80Address + Z80_OFFSET) & 0xffff, value & 0xff);
  }

  private blocksIn(sector: Uint8Array): number[] {
    const width = (ENTRY_BYTES - ENTRY_BLOCKS) / this.format.blocksPerEntry;
    const blocks: number[] = [];
    for (let start = 0; start < SECTOR_BYTES; start += ENTRY_BYTES) {
      for (let at = start + ENTRY_BLOCKS; sector[start] !== EMPTY && at < start + ENTRY_BYTES; at += width) {
        blocks.push(width === 1 ? sector[at] : sector[at] | (sector[at + 1] << 8));
      }
    }
    return blocks.filter((block) => block !== 0 && block < this.format.blocks);
  }

  private markBlock(block: number, isTaken: boolean): void {
    const address = this.pointer(HEADER.allocation) + (block >> 3);
    const [byte, bit] = [z80Byte(this.ram, address), 0x80 >> (block & 7)];
    this.store(address, isTaken ? byte | bit : byte & ~bit);
  }

  /** Our BDOS works on its own copy of the header of the drive in use. */
  private copiesOfHeader(): number[] {
    const { bios, isBundled } = this.system;
    const pointers = [HEADER.allocation, HEADER.checksums, HEADER.parameters, HEADER.directoryBuffer];
    const copies: number[] = [];
    for (let copy = bios - BDOS_BYTES; isBundled && copy < bios - HEADER.bytes; copy++) {
      if (pointers.every((offset) => z80Word(this.ram, copy + offset) === this.pointer(offset))) copies.push(copy);
    }
    return copies;
  }

  private countEntries(used: number): void {
    this.headers ??= [this.header, ...this.copiesOfHeader()];
    for (const header of this.headers) {
      if (z80Word(this.ram, header + HEADER.usedEntries) >= used) continue;
      this.store(header + HEADER.usedEntries, used);
      this.store(header + HEADER.usedEntries + 1, used >> 8);
    }
  }
}
