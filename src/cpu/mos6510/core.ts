import type { SharedRam } from '../shared-ram.ts';
import { type Mos6510Bus, type Mos6510Map, PAGE_BUS, PAGE_ROM } from './bus.ts';
import { LENGTHS, OPCODES } from './opcodes.ts';

const ZERO = 0x02;
export const IRQ_MASK = 0x04;
export const DECIMAL = 0x08;
export const BREAK = 0x10;
const ALWAYS_SET = 0x20;
const OVERFLOW = 0x40;
const NEGATIVE = 0x80;

export const NMI_VECTOR = 0xfffa;
export const RESET_VECTOR = 0xfffc;
export const IRQ_VECTOR = 0xfffe;

const STACK = 0x100;

/** A last result that has the N and Z of a status byte. */
export function nzOf(status: number): number {
  return ((status & NEGATIVE) << 1) | (~status & ZERO);
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The registers and the steps that the generated loop calls on. Mos6510 adds what users of the processor need. */
export class Mos6510Core {
  a = 0;
  x = 0;
  y = 0;
  s = 0;
  pc = 0;
  jammed = false;

  /** The last result: N is bit 7 or 8, Z is a zero low byte. */
  nz = 1;
  // The other flags, each 0 or its bit of the status byte.
  carry = 0;
  overflow = 0;
  decimal = 0;
  irqMask = IRQ_MASK;

  /** Cycles left until `deadlineCycle`. Counting down keeps the loop's counter a small integer. */
  budget = 0;
  protected deadlineCycle = 0;
  /** From this cycle on the IRQ line counts as low at the end of an instruction. */
  irqDueCycle = Infinity;
  /** The instruction that ended at this cycle changed the IRQ mask too late for its own poll. */
  protected maskLagCycle = -1;

  readonly bus: Mos6510Bus;
  readonly ram: Uint8Array;
  readonly ramView: DataView;
  readonly codeMarks: Uint8Array;
  readonly rom: Uint8Array;
  readonly romView: DataView;
  readonly pages: Uint8Array;
  readonly watches = new Uint8Array(0x10000);
  private readonly sharedRam: SharedRam;

  constructor(ram: SharedRam, { rom, pages }: Mos6510Map, bus: Mos6510Bus) {
    this.pages = pages;
    this.bus = bus;
    this.ram = ram.bytes;
    this.ramView = viewOf(ram.bytes);
    this.codeMarks = ram.codeMarks;
    this.rom = rom;
    this.romView = viewOf(rom);
    this.sharedRam = ram;
  }

  read(address: number): number {
    const page = this.pages[address >> 8];
    if (page === PAGE_BUS || address < 2) return this.bus.read(address);
    return page === PAGE_ROM ? this.rom[address] : this.ram[address];
  }

  write(address: number, value: number): void {
    if (this.pages[address >> 8] === PAGE_BUS || address < 2) this.bus.write(address, value);
    else this.sharedRam.write(address, value);
  }

  /** The instruction's bytes, lowest first, read with no access beyond its end. */
  fetchBytewise(pc: number): number {
    let word = this.read(pc);
    const length = LENGTHS[OPCODES[word].mode];
    for (let offset = 1; offset < length; offset++) word |= this.read((pc + offset) & 0xffff) << (8 * offset);
    return word;
  }

  pointerAt(zeroPageAddress: number): number {
    if (zeroPageAddress < 2 || zeroPageAddress === 0xff) return this.readVector(zeroPageAddress);
    return this.ram[zeroPageAddress] | (this.ram[zeroPageAddress + 1] << 8);
  }

  /** Reads a word in an instruction's last two cycles. The address does not carry into its high byte. */
  readVector(address: number): number {
    this.budget += 1;
    const low = this.read(address);
    this.budget -= 1;
    return low | (this.read((address & 0xff00) | ((address + 1) & 0xff)) << 8);
  }

  push(value: number): void {
    const address = STACK | this.s;
    this.s = (address - 1) & 0xff;
    if (this.codeMarks[address] === 0) this.ram[address] = value;
    else this.sharedRam.write(address, value);
  }

  pull(): number {
    this.s = (this.s + 1) & 0xff;
    return this.ram[STACK | this.s];
  }

  pullWord(): number {
    const s = this.s;
    this.s = (s + 2) & 0xff;
    return this.ram[STACK | ((s + 1) & 0xff)] | (this.ram[STACK | ((s + 2) & 0xff)] << 8);
  }

  /** JSR. It fetches its last byte after the pushes, which matters to code in the stack's page. */
  call(lastByteAddress: number, target: number): number {
    this.push(lastByteAddress >> 8);
    this.push(lastByteAddress & 0xff);
    return (lastByteAddress & 0xff00) === STACK ? (target & 0xff) | (this.ram[lastByteAddress] << 8) : target;
  }

  /** Saves the return address and status, masks IRQs and returns the handler's address. */
  enterHandler(returnAddress: number, status: number, vector: number): number {
    this.push(returnAddress >> 8);
    this.push(returnAddress & 0xff);
    this.push(status);
    this.irqMask = IRQ_MASK;
    return this.readVector(vector);
  }

  status(nz: number, carry: number): number {
    const resultFlags = ((nz & 0x180) === 0 ? 0 : NEGATIVE) | ((nz & 0xff) === 0 ? ZERO : 0);
    return resultFlags | carry | this.overflow | this.decimal | this.irqMask | ALWAYS_SET;
  }

  /** Takes the overflow and decimal flags from a status byte. */
  setModes(status: number): void {
    this.overflow = status & OVERFLOW;
    this.decimal = status & DECIMAL;
  }

  /** Returns the loop's new budget, which is none if an IRQ is waiting. `lags` is true of CLI, SEI and PLP. */
  changeMask(irqMask: number, lags: boolean, budget: number): number {
    if (irqMask === this.irqMask) return budget;
    this.irqMask = irqMask;
    const cycle = this.deadlineCycle - budget;
    if (lags) this.maskLagCycle = cycle;
    if (cycle < this.irqDueCycle) return budget;
    this.deadlineCycle = cycle;
    return 0;
  }
}
