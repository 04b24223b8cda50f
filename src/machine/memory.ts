import { PAGE_BUS, PAGE_RAM, PAGE_ROM } from '../cpu/mos6510/bus.ts';
import { workspaceOf } from '../cpu/mos6510/workspace.ts';
import { RAM_BYTES, type SharedRam } from '../cpu/shared-ram.ts';
import { BANKING_LINES, BASIC_PAGE, type Bank, banksOf, IO_PAGE, KERNAL_PAGE } from './banking.ts';
import type { IoArea } from './io-area.ts';

export interface MachineRoms {
  readonly kernal: Uint8Array;
  readonly basic?: Uint8Array | undefined;
  readonly characters: Uint8Array;
}

export interface MemoryState {
  ram: Uint8Array;
  portDirection: number;
  portData: number;
}

const PORT_DIRECTION = 0;
const PORT_DATA = 1;
/** The three banking lines, and the sense line of a tape deck with no key down. */
const PORT_PULL_UPS = 0x17;

/** The address space as the 6510's port selects it. Addresses are the 6510's. */
export class Memory {
  readonly ram: Uint8Array;
  /** 64K, with each ROM at its own address. */
  readonly rom: Uint8Array;
  readonly banks: readonly Bank[];
  /** The kind of each page, and one more entry that keeps the 6510's fetch from running past $FFFF. */
  readonly pages: Uint8Array;
  /** The levels of the port's three banking lines. */
  bankingLines = 0;
  private portDirection = 0;
  private portData = 0;

  constructor(
    readonly sharedRam: SharedRam,
    roms: MachineRoms,
    private readonly io: IoArea,
  ) {
    const { ram, rom, pages } = workspaceOf(sharedRam);
    this.ram = ram;
    this.rom = rom;
    this.pages = pages.fill(PAGE_RAM).fill(PAGE_BUS, 0x100);
    if (roms.basic) this.rom.set(roms.basic, BASIC_PAGE << 8);
    this.rom.set(roms.characters, IO_PAGE << 8);
    this.rom.set(roms.kernal, KERNAL_PAGE << 8);
    this.banks = banksOf(roms.basic !== undefined);
    this.reset();
  }

  /** A read by either processor. The port is inside the 6510, so the bus has RAM at $00 and $01. */
  read(address: number): number {
    const kind = this.pages[address >> 8];
    if (kind === PAGE_BUS) return this.io.read(address);
    return kind === PAGE_ROM ? this.rom[address] : this.ram[address];
  }

  /** A write by either processor. ROM passes it to the RAM beneath. */
  write(address: number, value: number): void {
    if (this.pages[address >> 8] === PAGE_BUS) this.io.write(address, value);
    else this.sharedRam.write(address, value);
  }

  /** What the 6510 would read, with none of a read's side effects. */
  peek(address: number): number {
    if (address === PORT_DIRECTION) return this.portDirection;
    if (address === PORT_DATA) return this.portLevels;
    return this.pages[address >> 8] === PAGE_BUS ? this.io.peek(address) : this.read(address);
  }

  /** Writes as the 6510 would. */
  poke(address: number, value: number): void {
    if (address === PORT_DIRECTION) this.setPort(value, this.portData);
    else if (address === PORT_DATA) this.setPort(this.portDirection, value);
    else this.write(address, value);
  }

  /** Writes to RAM whatever lies over it. */
  writeRam(address: number, value: number): void {
    this.sharedRam.write(address, value);
  }

  reset(): void {
    this.setPort(0, 0);
  }

  saveState(): MemoryState {
    return { ram: this.ram.slice(), portDirection: this.portDirection, portData: this.portData };
  }

  loadState(state: MemoryState): void {
    this.ram.set(state.ram);
    this.sharedRam.invalidate(0, RAM_BYTES);
    this.setPort(state.portDirection, state.portData);
  }

  private get portLevels(): number {
    return (this.portData & this.portDirection) | (PORT_PULL_UPS & ~this.portDirection);
  }

  private setPort(direction: number, data: number): void {
    this.portDirection = direction;
    this.portData = data;
    const lines = this.portLevels & BANKING_LINES;
    if (lines === this.bankingLines) return;
    this.bankingLines = lines;
    for (const bank of this.banks) {
      const kind = bank.kind(lines);
      if (this.pages[bank.firstPage] !== kind) this.pages.fill(kind, bank.firstPage, bank.firstPage + bank.pageCount);
    }
  }
}
