import { CIA_PORT_B } from '../chips/cia.ts';
import type { SharedRam } from '../cpu/shared-ram.ts';
import { Z80 } from '../cpu/z80/z80.ts';
import { ADDRESS_OFFSET, CIA_1_PAGE } from './addresses.ts';
import type { Bank } from './banking.ts';
import type { Memory } from './memory.ts';
import { MachineSlot, machineWorkspaceOf, NO_GLANCE } from './workspace.ts';

export type Engine = 'auto' | 'interpreter';

/** `iorq` is a changed cartridge, whose memory cycles see RAM throughout. Only its IN and OUT see the C64's map. */
export type CartridgeKind = 'standard' | 'iorq';

export interface CartridgeEvents {
  reachedWatch(address: number): void;
  readKeyboard(): void;
  /** Before any other access to a chip. */
  usesChip(): void;
  serve(): void;
}

/** The Z80 and its view of the C64's bus. Commodore left IORQ unconnected, so IN and OUT are memory accesses. */
export class Cartridge {
  readonly z80: Z80;
  /** The banking lines for which the Z80's pages were last mapped. With all three low there is only RAM. */
  private mappedLines = 0;
  private readonly slots: Int32Array;

  constructor(
    ram: SharedRam,
    private readonly memory: Memory,
    private readonly kind: CartridgeKind,
    engine: Engine,
    events: CartridgeEvents,
  ) {
    this.slots = machineWorkspaceOf(ram).slots;
    const read = (z80Address: number): number => {
      const address = (z80Address + ADDRESS_OFFSET) & 0xffff;
      const isKeyboardPort = address >> 8 === CIA_1_PAGE && (address & 0x0f) <= CIA_PORT_B;
      if (!memory.isIo(address)) return memory.read(address);
      if (isKeyboardPort) {
        events.readKeyboard();
        this.noteGlance();
      } else events.usesChip();
      return memory.read(address);
    };
    const write = (z80Address: number, value: number): void => {
      const address = (z80Address + ADDRESS_OFFSET) & 0xffff;
      if (memory.isIo(address)) events.usesChip();
      memory.write(address, value);
    };
    const bus = { read, write, input: read, output: write, reachedWatch: events.reachedWatch, serve: events.serve };
    this.z80 = new Z80(ram, bus, { ramOffset: ADDRESS_OFFSET, engine });
  }

  /** Call before the Z80 runs. What the 6510 banks in and out again during its own turn costs the Z80 nothing. */
  followBanking(): void {
    if (this.kind === 'standard' && this.memory.bankingLines !== this.mappedLines) this.remap(this.memory.bankingLines);
  }

  /** The next reads of the keyboard are reported again. */
  forgetGlances(): void {
    this.slots[MachineSlot.glancePc] = this.slots[MachineSlot.earlierGlancePc] = NO_GLANCE;
  }

  /** Whether the Z80 has RAM at this address of the 6510's. While the 6510 works, that is as it was in the Z80's turn. */
  seesRam(address: number, hasBus: boolean): boolean {
    const lines = hasBus && this.kind === 'standard' ? this.memory.bankingLines : this.mappedLines;
    const holds = ({ firstPage, pageCount }: Bank): boolean =>
      address >> 8 >= firstPage && address >> 8 < firstPage + pageCount;
    return (this.memory.banks.find(holds)?.kind(lines) ?? 'ram') === 'ram';
  }

  /** A BIOS may be asked for a key after every statement of a program, so WebAssembly repeats these reads unreported. */
  private noteGlance(): void {
    const { slots, z80 } = this;
    if (slots[MachineSlot.glancePc] === z80.pc) return;
    slots[MachineSlot.earlierGlancePc] = slots[MachineSlot.glancePc];
    slots[MachineSlot.glancePc] = z80.pc;
  }

  private remap(lines: number): void {
    for (const bank of this.memory.banks) {
      const kind = bank.kind(lines);
      if (kind === bank.kind(this.mappedLines)) continue;
      const access = { read: kind === 'ram' ? 'ram' : 'bus', write: kind === 'io' ? 'bus' : 'ram' } as const;
      const firstPage = bank.firstPage - (ADDRESS_OFFSET >> 8);
      for (let page = firstPage; page < firstPage + bank.pageCount; page++) this.z80.mapPage(page, access);
    }
    this.mappedLines = lines;
  }
}
