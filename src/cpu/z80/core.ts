import { RAM_BYTES, type SharedRam, WORKSPACE_OFFSET } from '../shared-ram.ts';
import { SLOT_COUNT, Slot } from './slots.ts';
import { WATCHES_OFFSET } from './workspace.ts';

/** All that lies outside the processor. Addresses are the Z80's own. */
export interface Z80Bus {
  read(address: number): number;
  write(address: number, value: number): void;
  input(port: number): number;
  output(port: number, value: number): void;
  reachedWatch(address: number): void;
}

/** Bits of `Core.pages`. */
export const BUS_READS = 1;
export const BUS_WRITES = 2;

export const NO_ADDRESS = -1;

const T_STATES_LEFT = Slot.tStatesLeft;

/**
 * The state that the engines work on, and their way to memory. Each access is told how many T-states of the instruction
 * have passed when it ends, so that the bus sees the right time. The functions are closures because V8 then compiles
 * the arrays that they use as constants.
 */
export class Core {
  readonly slots: Int32Array;
  readonly pages: Uint8Array = new Uint8Array(0x100);
  readonly watches: Uint8Array;
  /** The watch that has been reported although its instruction is still to finish. */
  servedWatch: number = NO_ADDRESS;
  halted = false;

  readonly read: (address: number, tStates: number) => number;
  readonly write: (address: number, value: number, tStates: number) => void;

  constructor(
    readonly ram: SharedRam,
    readonly bus: Z80Bus,
    readonly ramOffset: number,
    readonly halt: () => void,
  ) {
    this.slots = new Int32Array(ram.buffer, WORKSPACE_OFFSET, SLOT_COUNT);
    this.slots[Slot.ramOffset] = ramOffset;
    this.slots[Slot.plainEnd] = RAM_BYTES;
    this.watches = new Uint8Array(ram.buffer, WATCHES_OFFSET, RAM_BYTES);
    const { pages } = this;
    const { bytes, codeMarks } = ram;

    this.read = (address, tStates) =>
      (pages[address >> 8] & BUS_READS) === 0 ? bytes[(address + ramOffset) & 0xffff] : this.readBus(address, tStates);

    this.write = (address, value, tStates) => {
      const place = (address + ramOffset) & 0xffff;
      if ((pages[address >> 8] & BUS_WRITES) !== 0) this.writeBus(address, value, tStates);
      else if (codeMarks[place] === 0) bytes[place] = value;
      else ram.write(place, value);
    };
  }

  mapPage(page: number, busAccesses: number): void {
    this.pages[page] = busAccesses;
    const place = ((page << 8) + this.ramOffset) & 0xffff;
    let end = Math.min(place, this.slots[Slot.plainEnd]);
    while (end < RAM_BYTES && this.pages[((end - this.ramOffset) >> 8) & 0xff] === 0) end += 0x100;
    this.slots[Slot.plainEnd] = end;
  }

  input(port: number, tStates: number): number {
    this.slots[T_STATES_LEFT] -= tStates;
    const value = this.bus.input(port);
    this.slots[T_STATES_LEFT] += tStates;
    return value;
  }

  output(port: number, value: number, tStates: number): void {
    this.slots[T_STATES_LEFT] -= tStates;
    this.bus.output(port, value);
    this.slots[T_STATES_LEFT] += tStates;
  }

  /** A block instruction that goes round again has not arrived anew. */
  repeatAt(address: number): number {
    if (this.watches[address] !== 0) this.servedWatch = address;
    return address;
  }

  /** Reports the watch at PC unless that is done. Says whether the instruction there is the next to run, and now. */
  passWatch(pc: number): boolean {
    if (this.servedWatch !== pc) {
      this.servedWatch = pc;
      this.bus.reachedWatch(pc);
      if (this.slots[T_STATES_LEFT] <= 0 || this.slots[Slot.pc] !== pc) return false;
    }
    this.servedWatch = NO_ADDRESS;
    return true;
  }

  private readBus(address: number, tStates: number): number {
    this.slots[T_STATES_LEFT] -= tStates;
    const value = this.bus.read(address);
    this.slots[T_STATES_LEFT] += tStates;
    return value;
  }

  private writeBus(address: number, value: number, tStates: number): void {
    this.slots[T_STATES_LEFT] -= tStates;
    this.bus.write(address, value);
    this.slots[T_STATES_LEFT] += tStates;
  }
}

/** Runs the rest of an instruction, given the address after its opcode, and returns the address of the next. */
export type Handler = (next: number) => number;

/** Runs instructions until no T-states are left. */
export interface Engine {
  run(): void;
}
