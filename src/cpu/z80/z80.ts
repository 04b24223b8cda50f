import type { SharedRam } from '../shared-ram.ts';
import { BUS_READS, BUS_WRITES, Core, NO_ADDRESS, type Z80Bus } from './core.ts';
import { InstructionCounts } from './coverage.ts';
import { createInterpreter, type Interpreter } from './interpreter/interpreter.ts';
import { Z80Registers } from './registers.ts';
import { Slot } from './slots.ts';
import type { Translator } from './translator/translator.ts';
import { type Tuning, USUAL_TUNING } from './translator/tuning.ts';

export type { Z80Bus } from './core.ts';

export interface Z80Options {
  /** What is added to a Z80 address to find its byte of RAM. A multiple of 256. */
  ramOffset?: number;
  engine?: 'auto' | 'interpreter';
  tuning?: Tuning;
}

export interface PageMapping {
  read: 'ram' | 'bus';
  write: 'ram' | 'bus';
}

export const SAVED_REGISTERS = [
  'af',
  'bc',
  'de',
  'hl',
  'ix',
  'iy',
  'sp',
  'pc',
  'afAlt',
  'bcAlt',
  'deAlt',
  'hlAlt',
  'memptr',
  'q',
  'i',
  'r',
  'iff1',
  'iff2',
  'interruptMode',
] as const;

/** Watches and the mapping of pages belong to whoever set them, and are not part of it. */
export interface Z80State extends Record<(typeof SAVED_REGISTERS)[number], number> {
  tStates: number;
  halted: boolean;
  /** The watch at PC has been reported already. */
  watchServed: boolean;
}

/** The engines count in small integers, so a long run is cut into slices. */
export const SLICE_T_STATES = 1 << 22;

let TranslatorClass: typeof Translator | undefined;
let loading: Promise<void> | undefined;

/** A Z80 calls this when its warm-up is over, and goes on interpreting until it is done. */
export function loadTranslator(): Promise<void> {
  loading ??= import('./translator/translator.ts').then((module) => {
    TranslatorClass = module.Translator;
  });
  return loading;
}

/** A Z80 without interrupts, which the cartridge does not wire. At first every page is RAM. */
export class Z80 extends Z80Registers {
  private readonly core: Core;
  /** Undefined until the warm-up is over, and where it is not wanted or WebAssembly is unavailable. */
  translator: Translator | undefined;
  private readonly interpreter: Interpreter;
  private readonly tuning: Tuning;
  private translatorDueTStates = Infinity;
  private readonly translates: boolean;
  /** The time at which no T-states are left. */
  private sliceEndTStates = 0;
  private stopped = false;
  private counts: InstructionCounts | undefined;

  constructor(ram: SharedRam, bus: Z80Bus, { ramOffset = 0, engine = 'auto', tuning = USUAL_TUNING }: Z80Options = {}) {
    const core = new Core(ram, bus, ramOffset, () => {
      this.halted = true;
      this.stop();
    });
    super(core.slots);
    this.core = core;
    this.interpreter = createInterpreter(core);
    this.tuning = tuning;
    this.translates = engine === 'auto';
    this.allowTranslation(true);
    this.reset();
  }

  /** Inside a bus call, this is the end of that access. */
  get tStates(): number {
    return this.sliceEndTStates - this.slots[Slot.tStatesLeft] - this.slots[Slot.tStatesLent];
  }
  set tStates(value: number) {
    this.sliceEndTStates += value - this.tStates;
  }

  /** Only a reset ends a HALT. */
  get halted(): boolean {
    return this.core.halted;
  }
  set halted(value: boolean) {
    this.core.halted = value;
  }

  override get pc(): number {
    return this.slots[Slot.pc];
  }
  override set pc(value: number) {
    this.slots[Slot.pc] = value & 0xffff;
    if (this.slots[Slot.servedWatch] !== this.pc) this.slots[Slot.servedWatch] = NO_ADDRESS;
  }

  /** The reset line. Time goes on, and so do the registers that it does not reach. */
  reset(): void {
    this.pc = this.i = this.r = this.iff1 = this.iff2 = this.interruptMode = this.memptr = this.q = 0;
    this.af = this.sp = 0xffff;
    this.halted = false;
    this.slots[Slot.servedWatch] = NO_ADDRESS;
  }

  /** Says where the accesses to a page of 256 bytes go. */
  mapPage(page: number, { read, write }: PageMapping): void {
    this.core.mapPage(page, (read === 'bus' ? BUS_READS : 0) | (write === 'bus' ? BUS_WRITES : 0));
    this.translator?.pageMapped();
  }

  /** Has the bus told, once for each arrival, before the instruction at this address runs. */
  watch(address: number): void {
    this.core.setWatch(address, true);
    this.translator?.watchSet(address);
  }

  unwatch(address: number): void {
    this.core.setWatch(address, false);
  }

  /**
   * Runs to the first instruction boundary at or past this time, to a HALT, or until `stop` is called. A slice in which
   * the machine has borrowed T-states is the last.
   */
  run(untilTStates: number): void {
    this.stopped = this.core.halted;
    // An error may have ended the last run while the bus was served.
    this.slots[Slot.awaitsBus] = 0;
    while (!this.stopped) {
      const now = this.tStates;
      if (now >= untilTStates) return;
      if (now >= this.translatorDueTStates) this.startTranslator(now);
      const allowed = Math.min(Math.ceil(untilTStates - now), SLICE_T_STATES);
      const slice = this.translator?.beginSlice(now, allowed) ?? allowed;
      this.sliceEndTStates = now + slice;
      this.slots[Slot.sliceEnd] = now + slice;
      this.slots[Slot.tStatesLeft] = slice;
      this.slots[Slot.tStatesLent] = 0;
      if (this.translator) this.translator.run();
      else if (this.counts) this.interpreter.runCounting(this.counts);
      else this.interpreter.run();
      if (this.slots[Slot.tStatesLent] !== 0) return;
    }
  }

  /** Runs one instruction, unless a watch on it stops the processor first. */
  step(): void {
    this.run(this.tStates + 1);
  }

  /** For a bus call: ends the run when this instruction ends or, from a watch, before it begins. */
  stop(): void {
    this.stopped = true;
    this.sliceEndTStates = this.tStates;
    this.slots[Slot.sliceEnd] = this.sliceEndTStates;
    this.slots[Slot.tStatesLeft] = this.slots[Slot.tStatesLent] = 0;
  }

  /** A debugger, which goes step by step, takes the RAM's marks over from the translator. */
  allowTranslation(allowed: boolean): void {
    this.translator?.close();
    this.translator = undefined;
    this.translatorDueTStates = allowed && this.translates && !this.counts ? this.tuning.warmUpTStates : Infinity;
  }

  /** So many of the T-states that have run do not count towards translation, as it would have saved little of them. */
  discount(tStates: number): void {
    this.translatorDueTStates += tStates;
    this.translator?.discount(tStates);
  }

  /** From now on every instruction is counted, and none is translated. */
  countInstructions(): InstructionCounts {
    this.allowTranslation(false);
    this.counts ??= new InstructionCounts(this.core.ram.buffer);
    return this.counts;
  }

  private startTranslator(now: number): void {
    const memory = this.core.ram.wasmMemory;
    if (memory && !TranslatorClass) return void loadTranslator();
    this.translatorDueTStates = Infinity;
    this.translator =
      memory && TranslatorClass && new TranslatorClass(this.core, this.interpreter, memory, this.tuning, now);
  }

  saveState(): Z80State {
    const registers = Object.fromEntries(SAVED_REGISTERS.map((name) => [name, this[name]]));
    const { tStates, halted } = this;
    return { ...registers, tStates, halted, watchServed: this.slots[Slot.servedWatch] === this.pc } as Z80State;
  }

  loadState(state: Z80State): void {
    for (const name of SAVED_REGISTERS) this[name] = state[name];
    this.tStates = state.tStates;
    this.halted = state.halted;
    this.slots[Slot.servedWatch] = state.watchServed ? this.pc : NO_ADDRESS;
  }
}
