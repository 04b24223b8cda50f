import { RAM_BYTES, type SharedRam, WORKSPACE_OFFSET } from '../shared-ram.ts';
import { SLOT_COUNT, Slot } from './slots.ts';
import { EACH_BYTE, Stop } from './stops.ts';
import { STOPS_OFFSET, WATCHES_OFFSET } from './workspace.ts';

/** All that lies outside the processor. Addresses are the Z80's own. */
export interface Z80Bus {
  read(address: number): number;
  write(address: number, value: number): void;
  input(port: number): number;
  output(port: number, value: number): void;
  reachedWatch(address: number): void;
  /** For what the machine has written into the loop. */
  serve?(): void;
}

/** Bits of `Core.pages`. */
export const BUS_READS = 1;
export const BUS_WRITES = 2;

export const NO_ADDRESS = -1;

const T_STATES_LEFT = Slot.tStatesLeft;
const SERVED_WATCH = Slot.servedWatch;
const LONGEST_INSTRUCTION = 4;
const MAPPING_STOPS = Stop.data | Stop.code;

/**
 * The state that the engines work on, and their way to memory. Each access is told how many T-states of the instruction
 * have passed when it ends, so that the bus sees the right time. The functions are closures because V8 then compiles
 * the arrays that they use as constants.
 */
export class Core {
  readonly slots: Int32Array;
  readonly pages: Uint8Array = new Uint8Array(0x100);
  readonly watches: Uint8Array;
  /** By place in RAM: bits of Stop. */
  readonly stops: Uint8Array;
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
    this.slots[SERVED_WATCH] = NO_ADDRESS;
    this.stops = new Uint8Array(ram.buffer, STOPS_OFFSET, RAM_BYTES);
    this.markPageEnd(0xff);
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
    const ramPage = (page + (this.ramOffset >> 8)) & 0xff;
    const words = new Int32Array(this.ram.buffer, STOPS_OFFSET + (ramPage << 8), 0x40);
    const stops = busAccesses === 0 ? 0 : MAPPING_STOPS * EACH_BYTE;
    for (let index = 0; index < 0x40; index++) words[index] = (words[index] & ~(MAPPING_STOPS * EACH_BYTE)) | stops;
    this.markPageEnd(ramPage);
    this.markPageEnd((ramPage - 1) & 0xff);
  }

  setWatch(address: number, isWatched: boolean): void {
    const place = (address + this.ramOffset) & 0xffff;
    this.watches[address] = Number(isWatched);
    this.stops[place] = (this.stops[place] & ~Stop.watch) | (isWatched ? Stop.watch : 0);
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
    if (this.watches[address] !== 0) this.slots[SERVED_WATCH] = address;
    return address;
  }

  /** Reports the watch at PC unless that is done. Says whether the instruction there is the next to run, and now. */
  passWatch(pc: number): boolean {
    if (this.slots[SERVED_WATCH] !== pc) {
      this.slots[SERVED_WATCH] = pc;
      this.bus.reachedWatch(pc);
      if (this.slots[T_STATES_LEFT] <= 0 || this.slots[Slot.pc] !== pc) return false;
    }
    this.slots[SERVED_WATCH] = NO_ADDRESS;
    return true;
  }

  /** A word or an instruction that begins at the end of a page reaches into the next, and RAM does not wrap round. */
  private markPageEnd(ramPage: number): void {
    const page = ramPage - (this.ramOffset >> 8);
    if (this.pages[page & 0xff] !== 0) return;
    const isLast = ramPage === 0xff || this.pages[(page + 1) & 0xff] !== 0;
    for (let distance = 1; distance <= LONGEST_INSTRUCTION; distance++) {
      const place = ((ramPage + 1) << 8) - distance;
      const stops = distance === 1 ? MAPPING_STOPS : Stop.code;
      this.stops[place] = (this.stops[place] & ~MAPPING_STOPS) | (isLast ? stops : 0);
    }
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
