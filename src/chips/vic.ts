import { type ChipWiring, saveCycle } from './chip-wiring.ts';
import type { VicMemory } from './vic-memory.ts';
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
import { GRAPHICS_HIT_FLAG, SPRITE_HIT_FLAG, Sprites, type SpritesState } from './vic-sprites.ts';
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
  sprites?: SpritesState | undefined;
  /** Bits 1 and 2 of $D019. */
  hitFlags?: number | undefined;
}

const RASTER_FLAG = 0x01;
const HIT_FLAGS = GRAPHICS_HIT_FLAG | SPRITE_HIT_FLAG;
const INTERRUPTING = 0x80;
const READ_ONLY = [LIGHT_PEN_X, LIGHT_PEN_Y, SPRITE_COLLISIONS, BACKGROUND_COLLISIONS];

const showsHits = (register: number): boolean =>
  register === INTERRUPT_FLAGS || register === SPRITE_COLLISIONS || register === BACKGROUND_COLLISIONS;

/** Bits with nothing behind them read as 1. */
function unusedBits(register: number): number {
  if (register >= BORDER_COLOUR || register === INTERRUPT_MASK) return 0xf0;
  if (register === CONTROL_2) return 0xc0;
  return register === MEMORY_POINTERS ? 0x01 : 0;
}

/** The VIC-II as the processors see it: registers, raster counter, collisions and interrupts. It draws nothing itself. */
export class Vic {
  /** As written. Change them through write(). */
  readonly registers = new Uint8Array(REGISTER_COUNT);
  /** When the interrupt line went low, or will if the chip is left alone; Infinity for never. */
  interruptCycle = Infinity;
  /** When the raster flag was set, or will be. */
  private matchCycle: number;
  private readonly sprites: Sprites;
  private hitFlags = 0;

  constructor(
    private readonly standard: VideoStandard,
    private readonly wiring: VicWiring,
    memory: VicMemory,
  ) {
    this.sprites = new Sprites(standard, this.registers, memory);
    this.matchCycle = this.nextMatchAfter(0);
  }

  get rasterLine(): number {
    return Math.floor(this.wiring.now() / this.standard.cyclesPerLine) % this.standard.linesPerFrame;
  }

  /** A register's value, with none of a read's side effects. `register` is 0 to $3F. */
  peek(register: number): number {
    if (register >= REGISTER_COUNT) return 0xff;
    if (register === RASTER) return this.rasterLine & 0xff;
    if (register === CONTROL_1) return (this.registers[CONTROL_1] & ~RASTER_HIGH) | ((this.rasterLine >> 8) << 7);
    if (!showsHits(register)) return this.registers[register] | unusedBits(register);
    const sprites = this.sprites.copy();
    return this.hitRegister(register, sprites, this.hitFlags | sprites.advanceTo(this.wiring.now()));
  }

  read(register: number): number {
    if (!showsHits(register)) return this.peek(register);
    const { sprites } = this;
    this.catchUp();
    const value = this.hitRegister(register, sprites, this.hitFlags);
    if (register === SPRITE_COLLISIONS) sprites.hitSprites = 0;
    if (register === BACKGROUND_COLLISIONS) sprites.hitGraphics = 0;
    if (this.registers[INTERRUPT_MASK] & HIT_FLAGS) this.planInterrupt();
    return value;
  }

  write(register: number, value: number): void {
    if (register >= REGISTER_COUNT || READ_ONLY.includes(register)) return;
    if (register >= BORDER_COLOUR) {
      this.registers[register] = value;
      return;
    }
    this.catchUp();
    if (register === CONTROL_1 || register === RASTER) this.writeCompareLine(register, value);
    else if (register === INTERRUPT_FLAGS) this.acknowledge(value);
    else this.registers[register] = value;
    this.planInterrupt();
  }

  saveState(): VicState {
    return {
      registers: this.registers.slice(),
      rasterMatched: this.matchCycle <= this.wiring.now(),
      interruptCycle: saveCycle(this.interruptCycle),
      sprites: this.sprites.saveState(),
      hitFlags: this.hitFlags,
    };
  }

  /** The wiring must already give the time at which the state was saved. */
  loadState(state: VicState): void {
    const now = this.wiring.now();
    this.registers.set(state.registers);
    this.matchCycle = state.rasterMatched ? now : this.nextMatchAfter(now);
    this.interruptCycle = state.interruptCycle ?? Infinity;
    this.sprites.loadState(state.sprites, now);
    this.hitFlags = state.hitFlags ?? 0;
  }

  private catchUp(): void {
    this.hitFlags |= this.sprites.advanceTo(this.wiring.now());
  }

  private hitRegister(register: number, sprites: Sprites, hitFlags: number): number {
    if (register !== INTERRUPT_FLAGS) return register === SPRITE_COLLISIONS ? sprites.hitSprites : sprites.hitGraphics;
    const flags = hitFlags | (this.matchCycle <= this.wiring.now() ? RASTER_FLAG : 0);
    return 0x70 | flags | (flags & this.registers[INTERRUPT_MASK] ? INTERRUPTING : 0);
  }

  private acknowledge(flags: number): void {
    if (flags & RASTER_FLAG) this.matchCycle = this.nextMatchAfter(this.wiring.now());
    this.hitFlags &= ~flags;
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
    const mask = this.registers[INTERRUPT_MASK];
    let cycle = mask & RASTER_FLAG ? Math.max(this.matchCycle, now) : Infinity;
    if (mask & HIT_FLAGS) cycle = mask & this.hitFlags ? now : Math.min(cycle, this.sprites.nextCycleOf(mask));
    const staysLow = cycle === now && this.interruptCycle <= now;
    if (staysLow || cycle === this.interruptCycle) return;
    this.interruptCycle = cycle;
    this.wiring.interruptMoved();
  }
}
