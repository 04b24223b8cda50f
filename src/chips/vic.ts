import { type ChipWiring, saveCycle } from './chip-wiring.ts';
import {
  BACKGROUND_COLLISIONS,
  BORDER_COLOUR,
  CONTROL_1,
  CONTROL_2,
  INTERRUPT_FLAGS,
  INTERRUPT_MASK,
  LIGHT_PEN_X,
  LIGHT_PEN_Y,
  MEMORY_POINTERS,
  RASTER,
  RASTER_HIGH,
  REGISTER_COUNT,
  SPRITE_COLLISIONS,
} from './vic-registers.ts';
import type { VideoStandard } from './video-standard.ts';

export interface VicWiring extends ChipWiring {
  /** $D011 was written. It decides which lines are bad lines. */
  controlWritten(control: number): void;
}

export interface VicState {
  /** As written, so $11 and $12 hold the raster line to compare with. */
  registers: Uint8Array;
  rasterMatched: boolean;
  interruptCycle: number | null;
}

const RASTER_FLAG = 0x01;
const INTERRUPTING = 0x80;
const READ_ONLY = [LIGHT_PEN_X, LIGHT_PEN_Y, SPRITE_COLLISIONS, BACKGROUND_COLLISIONS];

/** Bits with nothing behind them read as 1. */
function unusedBits(register: number): number {
  if (register >= BORDER_COLOUR || register === INTERRUPT_MASK) return 0xf0;
  if (register === CONTROL_2) return 0xc0;
  return register === MEMORY_POINTERS ? 0x01 : 0;
}

/** The VIC-II as the processors see it: registers, raster counter and raster interrupt. It draws nothing itself. */
export class Vic {
  /** As written. Change them through write(). */
  readonly registers = new Uint8Array(REGISTER_COUNT);
  /** When the interrupt line went low, or will if the chip is left alone; Infinity for never. */
  interruptCycle = Infinity;
  /** When the raster flag was set, or will be. */
  private matchCycle: number;

  constructor(
    private readonly standard: VideoStandard,
    private readonly wiring: VicWiring,
  ) {
    this.matchCycle = this.nextMatchAfter(0);
  }

  get rasterLine(): number {
    return Math.floor(this.wiring.now() / this.standard.cyclesPerLine) % this.standard.linesPerFrame;
  }

  /** `register` is 0 to $3F. No read has a side effect. */
  read(register: number): number {
    if (register >= REGISTER_COUNT) return 0xff;
    if (register === RASTER) return this.rasterLine & 0xff;
    if (register === CONTROL_1) return (this.registers[CONTROL_1] & ~RASTER_HIGH) | ((this.rasterLine >> 8) << 7);
    if (register !== INTERRUPT_FLAGS) return this.registers[register] | unusedBits(register);
    const now = this.wiring.now();
    return 0x70 | (this.matchCycle <= now ? RASTER_FLAG : 0) | (this.interruptCycle <= now ? INTERRUPTING : 0);
  }

  write(register: number, value: number): void {
    if (register === CONTROL_1 || register === RASTER) {
      this.writeCompareLine(register, value);
    } else if (register === INTERRUPT_FLAGS) {
      if (value & RASTER_FLAG) this.matchCycle = this.nextMatchAfter(this.wiring.now());
      this.planInterrupt();
    } else if (register < REGISTER_COUNT && !READ_ONLY.includes(register)) {
      this.registers[register] = value;
      if (register === INTERRUPT_MASK) this.planInterrupt();
    }
  }

  saveState(): VicState {
    return {
      registers: this.registers.slice(),
      rasterMatched: this.matchCycle <= this.wiring.now(),
      interruptCycle: saveCycle(this.interruptCycle),
    };
  }

  /** The wiring must already give the time at which the state was saved. */
  loadState(state: VicState): void {
    const now = this.wiring.now();
    this.registers.set(state.registers);
    this.matchCycle = state.rasterMatched ? now : this.nextMatchAfter(now);
    this.interruptCycle = state.interruptCycle ?? Infinity;
  }

  private get compareLine(): number {
    return this.registers[RASTER] | ((this.registers[CONTROL_1] & RASTER_HIGH) << 1);
  }

  /** The comparison is edge-triggered: moving it onto the current line sets the flag at once. */
  private writeCompareLine(register: number, value: number): void {
    const oldLine = this.compareLine;
    this.registers[register] = value;
    if (register === CONTROL_1) this.wiring.controlWritten(value);
    const now = this.wiring.now();
    if (this.compareLine === oldLine || this.matchCycle <= now) return;
    this.matchCycle = this.compareLine === this.rasterLine ? now : this.nextMatchAfter(now);
    this.planInterrupt();
  }

  private nextMatchAfter(cycle: number): number {
    const { cyclesPerLine, linesPerFrame } = this.standard;
    if (this.compareLine >= linesPerFrame) return Infinity;
    const cyclesPerFrame = cyclesPerLine * linesPerFrame;
    const inThisFrame = cycle - (cycle % cyclesPerFrame) + this.compareLine * cyclesPerLine;
    return inThisFrame > cycle ? inThisFrame : inThisFrame + cyclesPerFrame;
  }

  private planInterrupt(): void {
    const now = this.wiring.now();
    const cycle = this.registers[INTERRUPT_MASK] & RASTER_FLAG ? Math.max(this.matchCycle, now) : Infinity;
    const staysLow = cycle === now && this.interruptCycle <= now;
    if (staysLow || cycle === this.interruptCycle) return;
    this.interruptCycle = cycle;
    this.wiring.interruptMoved();
  }
}
