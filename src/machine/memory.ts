import { loopsOf } from '../cpu/loops.ts';
import { MAP_BYTES, MAP_READS, ON_BUS, RAM_BLOCK, writeMap } from '../cpu/mos6510/address-map.ts';
import { type Mos6510Workspace, Slot, workspaceOf } from '../cpu/mos6510/workspace.ts';
import { RAM_BYTES, type SharedRam } from '../cpu/shared-ram.ts';
import { PORT_DATA, PORT_DIRECTION } from './addresses.ts';
import { BANKING_LINES, BASIC_PAGE, type Bank, banksOf, IO_PAGE, KERNAL_PAGE, rangesOf } from './banking.ts';
import type { IoArea } from './io-area.ts';
import { COLOUR_BLOCK, MachineSlot, machineWorkspaceOf, ROM_BLOCK } from './workspace.ts';

export interface MachineRoms {
  readonly kernal: Uint8Array;
  readonly basic?: Uint8Array | undefined;
  readonly characters: Uint8Array;
}

export interface MemoryState {
  ram: Uint8Array;
  portDirection: number;
  portData: number;
  /** The levels that the port's floating pins had when they were last outputs. */
  portCharge?: number | undefined;
}

/** The three banking lines, and the sense line of a tape deck with no key down. */
const PORT_PULL_UPS = 0x17;
/** The tape's write line, and two bits that have no pins. */
const PORT_FLOATING = 0xc8;

/** The address space as the 6510's port selects it. Addresses are the 6510's. */
export class Memory {
  readonly ram: Uint8Array;
  /** 64K, with each ROM at its own address. */
  readonly rom: Uint8Array;
  readonly banks: readonly Bank[];
  private readonly slots: Int32Array;
  private readonly cpu: Mos6510Workspace;

  constructor(
    readonly sharedRam: SharedRam,
    roms: MachineRoms,
    private readonly io: IoArea,
  ) {
    ({ ram: this.ram, rom: this.rom, slots: this.slots } = machineWorkspaceOf(sharedRam));
    this.cpu = workspaceOf(sharedRam);
    if (roms.basic) this.rom.set(roms.basic, BASIC_PAGE << 8);
    this.rom.set(roms.characters, IO_PAGE << 8);
    this.rom.set(roms.kernal, KERNAL_PAGE << 8);
    this.banks = banksOf(roms.basic !== undefined);
    for (let lines = 0; lines <= BANKING_LINES; lines++) writeMap(this.cpu.maps, lines, rangesOf(this.banks, lines));
    loopsOf(sharedRam)?.admitKnownCode();
    this.slots[MachineSlot.isWired] = 1;
    this.reset();
  }

  /** The levels of the port's three banking lines. */
  get bankingLines(): number {
    return this.cpu.slots[Slot.map] / MAP_BYTES;
  }

  /** Whether a chip or the colour RAM answers at the address. */
  isIo(address: number): boolean {
    const block = this.blockAt(address);
    return block === ON_BUS || block === COLOUR_BLOCK;
  }

  /** A read by either processor. The port is inside the 6510, so the bus has RAM at $00 and $01. */
  read(address: number): number {
    const block = this.blockAt(address);
    if (block === RAM_BLOCK) return this.ram[address];
    return block === ROM_BLOCK ? this.rom[address] : this.io.read(address);
  }

  /** A write by either processor. ROM passes it to the RAM beneath. */
  write(address: number, value: number): void {
    if (this.isIo(address)) this.io.write(address, value);
    else this.sharedRam.write(address, value);
  }

  /** What the 6510 would read, with none of a read's side effects. */
  peek(address: number): number {
    if (address === PORT_DIRECTION) return this.slots[MachineSlot.portDirection];
    if (address === PORT_DATA) return this.portLevels;
    return this.isIo(address) ? this.io.peek(address) : this.read(address);
  }

  /** Writes as the 6510 would. */
  poke(address: number, value: number): void {
    const { slots } = this;
    if (address === PORT_DIRECTION) this.setPort(value, slots[MachineSlot.portData], this.portLevels);
    else if (address === PORT_DATA) this.setPort(slots[MachineSlot.portDirection], value, this.portLevels);
    else this.write(address, value);
  }

  /** Writes to RAM whatever lies over it. */
  writeRam(address: number, value: number): void {
    this.sharedRam.write(address, value);
  }

  reset(): void {
    this.setPort(0, 0, 0);
  }

  saveState(): MemoryState {
    return {
      ram: this.ram.slice(),
      portDirection: this.slots[MachineSlot.portDirection],
      portData: this.slots[MachineSlot.portData],
      portCharge: this.portLevels & PORT_FLOATING,
    };
  }

  loadState(state: MemoryState): void {
    this.ram.set(state.ram);
    this.sharedRam.invalidate(0, RAM_BYTES);
    this.setPort(state.portDirection, state.portData, state.portCharge ?? 0);
  }

  private get portLevels(): number {
    const { slots } = this;
    const direction = slots[MachineSlot.portDirection];
    return (slots[MachineSlot.portData] & direction) | (slots[MachineSlot.portInputs] & ~direction);
  }

  private blockAt(address: number): number {
    return this.cpu.maps[this.cpu.slots[Slot.map] + MAP_READS + (address >> 8)];
  }

  /** The floating pins keep their `lastLevels`. */
  private setPort(direction: number, data: number, lastLevels: number): void {
    const { slots } = this;
    slots[MachineSlot.portDirection] = direction;
    slots[MachineSlot.portData] = data;
    slots[MachineSlot.portInputs] = PORT_PULL_UPS | (lastLevels & PORT_FLOATING);
    this.cpu.slots[Slot.map] = (this.portLevels & BANKING_LINES) * MAP_BYTES;
  }
}
