import type { VicMemory } from '../../chips/vic-memory.ts';
import { IO_PAGE } from '../banking.ts';

const BANK_BYTES = 0x4000;
const CHARACTER_ROM_START = 0x1000;
const CHARACTER_ROM_BYTES = 0x1000;

/** The 16K that CIA 2's port A chooses for the VIC-II. In the even banks the character ROM covers part of the RAM. */
export class VideoMemory implements VicMemory {
  constructor(
    private readonly ram: Uint8Array,
    private readonly rom: Uint8Array,
    readonly colourRam: Uint8Array,
    private readonly portA: () => number,
  ) {}

  byte(offset: number): number {
    if (this.isCharacterRom(offset)) return this.rom[(IO_PAGE << 8) + offset - CHARACTER_ROM_START];
    return this.ram[this.bank * BANK_BYTES + offset];
  }

  /** A copy, from within one 4K part of the bank. */
  bytes(offset: number, length: number): Uint8Array {
    const inRom = this.isCharacterRom(offset);
    const start = offset + (inRom ? (IO_PAGE << 8) - CHARACTER_ROM_START : this.bank * BANK_BYTES);
    return (inRom ? this.rom : this.ram).slice(start, start + length);
  }

  isCharacterRom(offset: number): boolean {
    return offset >= CHARACTER_ROM_START && offset < CHARACTER_ROM_START + CHARACTER_ROM_BYTES && this.bank % 2 === 0;
  }

  private get bank(): number {
    return ~this.portA() & 3;
  }
}
