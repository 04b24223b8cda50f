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
/** A read goes on clearing a collision register for twelve pixels. */
const CLEARING_CYCLES = 1.5;
const READ_ONLY = [LIGHT_PEN_X, LIGHT_PEN_Y, SPRITE_COLLISIONS, BACKGROUND_COLLISIONS];

const showsHits = (register: number): boolean =>
  register === INTERRUPT_FLAGS || register === SPRITE_COLLISIONS || register === BACKGROUND_COLLISIONS;

/** The counter moves on in a line's first cycle, but goes back to 0 only in its second. */
function lineAt({ cyclesPerLine, linesPerFrame }: VideoStandard, cycle: number): number {
  const inFrame = (cycle + cyclesPerLine * linesPerFrame - 1) % (cyclesPerLine * linesPerFrame);
  return inFrame === 0 ? linesPerFrame - 1 : Math.floor(inFrame / cyclesPerLine);
}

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
    return lineAt(this.standard, this.wiring.now());
  }

  /** Whether a program uses sprites or the interrupts, and so may count on the exact cycles that the chip takes. */
  get isFollowed(): boolean {
    return (this.registers[INTERRUPT_MASK] & (RASTER_FLAG | HIT_FLAGS)) !== 0 || !this.sprites.isIdle;
  }

  /** Brings the sprites up to the line of `cycle`, foresees their next collision, and returns when to do so again. */
  followBeam(cycle: number): number {
    const { sprites } = this;
    if (sprites.isIdle) return Infinity;
    const turnStart = sprites.turnStartAt(cycle);
    if (turnStart > sprites.cycle) {
      this.hitFlags |= sprites.advanceTo(turnStart);
      if (this.registers[INTERRUPT_MASK] & HIT_FLAGS) this.planInterrupt();
    }
    return turnStart + this.standard.cyclesPerLine;
  }

  /** A bit for each sprite that will be fetched for a line, counted from power-on. Call followBeam() first. */
  spritesFetchedFor(line: number): number {
    return this.sprites.isIdle ? 0 : this.sprites.shownOn(line);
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
    if (register !== INTERRUPT_FLAGS) this.hitFlags |= sprites.advanceTo(this.wiring.now() + CLEARING_CYCLES);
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
    // The cycles that the chip will take may have changed.
    if (this.isFollowed) this.wiring.interruptMoved();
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
    const inThisFrame =
      cycle - (cycle % cyclesPerFrame) + this.compareLine * cyclesPerLine + (this.compareLine === 0 ? 2 : 1);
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
