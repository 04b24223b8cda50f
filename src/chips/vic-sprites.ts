import { cellLine, spriteRow, type VicMemory } from './vic-memory.ts';
import {
  BITMAP_MODE,
  COLUMNS,
  CONTROL_1,
  CONTROL_2,
  DISPLAY_ENABLE,
  FIRST_FETCH_LINE,
  FIRST_SCREEN_LINE,
  FIRST_SCREEN_X,
  FULL_SIZE,
  MULTICOLOUR_CHARACTER,
  MULTICOLOUR_MODE,
  ROWS,
  SCROLL,
  SPRITE_COUNT,
  SPRITE_ENABLE,
  SPRITE_EXPAND_X,
  SPRITE_EXPAND_Y,
  SPRITE_HEIGHT,
  SPRITE_MULTICOLOUR,
  SPRITE_POSITIONS,
  SPRITE_WIDTH,
  SPRITE_X_HIGH,
} from './vic-registers.ts';
import type { VideoStandard } from './video-standard.ts';

export interface SpritesState {
  /** The beam has been followed up to here. */
  cycle: number;
  /** How far down each sprite is, in halves of its rows; 42 if it is not being shown. */
  halfRows: number[];
  /** $D01E and $D01F. */
  hitSprites: number;
  hitGraphics: number;
}

/** As in $D019. */
export const GRAPHICS_HIT_FLAG = 0x02;
export const SPRITE_HIT_FLAG = 0x04;

const NOT_SHOWN = 2 * SPRITE_HEIGHT;
/** The sprites of a line are chosen this many cycles before it begins. Their turn runs from there to the next. */
const TURN_LEAD_CYCLES = 4;
/** How many pixels into a turn the beam is at X = 0. */
const PIXELS_BEFORE_X_0 = 8 * TURN_LEAD_CYCLES + 112;
/** Whatever went before, the second frame in which nothing is written is like all that follow. */
const FRAMES_TO_SETTLE = 2;
/** One instruction that is held up can reach from this turn into the next but one. */
const TURNS_FORESEEN = 3;

/** Which sprites have a pixel at each place of the line. */
const spritesAt = new Uint8Array(8 * 65);

/** Follows the beam through the sprites to find their collisions. It sees memory as it is when it catches up. */
export class Sprites {
  hitSprites = 0;
  hitGraphics = 0;
  /** The beam has been followed up to here. */
  cycle = 0;
  private halfRows = new Array<number>(SPRITE_COUNT).fill(NOT_SHOWN);
  private isAnyShown = false;
  private flags = 0;
  /** When each flag was set during the last advance. */
  private spriteHitCycle = Infinity;
  private graphicsHitCycle = Infinity;

  constructor(
    private readonly standard: VideoStandard,
    private readonly registers: Uint8Array,
    private readonly memory: VicMemory,
  ) {}

  /** Returns the flags that this sets. Only the first collision since a register was read sets its flag. */
  advanceTo(endCycle: number): number {
    const { cyclesPerLine } = this.standard;
    const frames = Math.floor((endCycle - this.cycle) / this.frameCycles);
    this.cycle += Math.max(0, frames - FRAMES_TO_SETTLE) * this.frameCycles;
    this.flags = 0;
    this.spriteHitCycle = this.graphicsHitCycle = Infinity;
    while (this.cycle < endCycle && !this.isIdle) {
      const turn = this.turnAfter(this.cycle);
      const turnStart = turn * cyclesPerLine - TURN_LEAD_CYCLES;
      const line = turn % this.standard.linesPerFrame;
      if (this.cycle === turnStart) this.beginTurn(line);
      const until = Math.min(endCycle, turnStart + cyclesPerLine);
      if (this.isAnyShown && this.placeSprites()) this.findHits(line, turnStart, until);
      this.cycle = until;
    }
    this.cycle = Math.max(this.cycle, endCycle);
    return this.flags;
  }

  /** The start of the turn that runs on from `cycle`. */
  turnStartAt(cycle: number): number {
    return this.turnAfter(cycle) * this.standard.cyclesPerLine - TURN_LEAD_CYCLES;
  }

  /** A bit for each sprite that is shown on a line, counted from power-on, if nothing is written before. */
  shownOn(line: number): number {
    const firstToBegin = this.turnAfter(Math.ceil(this.cycle) - 1) + 1;
    let shown = 0;
    for (let sprite = 0; sprite < SPRITE_COUNT; sprite++) {
      let half = this.halfRows[sprite];
      for (let turn = firstToBegin; turn <= line; turn++) {
        half = this.nextHalfRow(sprite, half, turn % this.standard.linesPerFrame);
      }
      if (half < NOT_SHOWN) shown |= 1 << sprite;
    }
    return shown;
  }

  /** When one of `flags` will be set if nothing is written; Infinity if that is not within the next lines. */
  nextCycleOf(flags: number): number {
    const future = this.copy();
    future.advanceTo(this.turnStartAt(this.cycle) + TURNS_FORESEEN * this.standard.cyclesPerLine);
    return Math.min(
      flags & SPRITE_HIT_FLAG ? future.spriteHitCycle : Infinity,
      flags & GRAPHICS_HIT_FLAG ? future.graphicsHitCycle : Infinity,
    );
  }

  copy(): Sprites {
    const copy = new Sprites(this.standard, this.registers, this.memory);
    copy.loadState(this.saveState(), this.cycle);
    return copy;
  }

  saveState(): SpritesState {
    const { cycle, halfRows, hitSprites, hitGraphics } = this;
    return { cycle, halfRows: [...halfRows], hitSprites, hitGraphics };
  }

  loadState(state: SpritesState | undefined, now: number): void {
    this.cycle = state?.cycle ?? now;
    this.halfRows = this.halfRows.map((_, sprite) => state?.halfRows[sprite] ?? NOT_SHOWN);
    this.isAnyShown = this.halfRows.some((half) => half < NOT_SHOWN);
    this.hitSprites = state?.hitSprites ?? 0;
    this.hitGraphics = state?.hitGraphics ?? 0;
  }

  private get frameCycles(): number {
    return this.standard.cyclesPerLine * this.standard.linesPerFrame;
  }

  get isIdle(): boolean {
    return this.registers[SPRITE_ENABLE] === 0 && !this.isAnyShown;
  }

  private bitOf(register: number, sprite: number): number {
    return (this.registers[register] >> sprite) & 1;
  }

  private turnAfter(cycle: number): number {
    return Math.floor((cycle + TURN_LEAD_CYCLES) / this.standard.cyclesPerLine);
  }

  private beginTurn(line: number): void {
    const { halfRows } = this;
    this.isAnyShown = false;
    for (let sprite = 0; sprite < SPRITE_COUNT; sprite++) {
      halfRows[sprite] = this.nextHalfRow(sprite, halfRows[sprite], line);
      this.isAnyShown ||= halfRows[sprite] < NOT_SHOWN;
    }
  }

  /** A sprite starts below the line that its Y names, and is then shown whole wherever it is moved. */
  private nextHalfRow(sprite: number, half: number, line: number): number {
    const next = half + 2 - this.bitOf(SPRITE_EXPAND_Y, sprite);
    if (next < NOT_SHOWN) return next;
    const lineAbove = (line === 0 ? this.standard.linesPerFrame : line) - 1;
    const isDue =
      this.bitOf(SPRITE_ENABLE, sprite) && this.registers[SPRITE_POSITIONS + 2 * sprite + 1] === lineAbove % 256;
    return isDue ? 0 : NOT_SHOWN;
  }

  /** Fills `spritesAt`, and returns whether any sprite is on this line. */
  private placeSprites(): boolean {
    const { registers } = this;
    const linePixels = 8 * this.standard.cyclesPerLine;
    let any = false;
    for (let sprite = 0; sprite < SPRITE_COUNT; sprite++) {
      if (this.halfRows[sprite] === NOT_SHOWN) continue;
      const x = registers[SPRITE_POSITIONS + 2 * sprite] + (this.bitOf(SPRITE_X_HIGH, sprite) << 8);
      if (x >= linePixels) continue;
      if (!any) spritesAt.fill(0);
      any = true;
      let bits = spriteRow(registers, this.memory, sprite, this.halfRows[sprite] >> 1);
      if (this.bitOf(SPRITE_MULTICOLOUR, sprite)) bits = 3 * ((bits | (bits >> 1)) & 0x555555);
      const expansion = this.bitOf(SPRITE_EXPAND_X, sprite);
      for (let across = 0; across < SPRITE_WIDTH << expansion; across++) {
        const isSolid = (bits >> (SPRITE_WIDTH - 1 - (across >> expansion))) & 1;
        spritesAt[(PIXELS_BEFORE_X_0 + x + across) % linePixels] |= isSolid << sprite;
      }
    }
    return any;
  }

  private findHits(line: number, turnStart: number, until: number): void {
    const linePixels = 8 * this.standard.cyclesPerLine;
    for (let place = 8 * (this.cycle - turnStart); place < 8 * (until - turnStart); place++) {
      const sprites = spritesAt[place];
      if (sprites === 0) continue;
      const cycle = turnStart + (place >> 3) + 1;
      if (sprites & (sprites - 1)) {
        if (this.hitSprites === 0) [this.flags, this.spriteHitCycle] = [this.flags | SPRITE_HIT_FLAG, cycle];
        this.hitSprites |= sprites;
      }
      if (
        sprites & ~this.hitGraphics &&
        this.isForeground(line, (place + linePixels - PIXELS_BEFORE_X_0) % linePixels)
      ) {
        if (this.hitGraphics === 0) [this.flags, this.graphicsHitCycle] = [this.flags | GRAPHICS_HIT_FLAG, cycle];
        this.hitGraphics |= sprites;
      }
    }
  }

  /** The graphics go on under the side borders, but not under the upper and lower. */
  private isForeground(line: number, x: number): boolean {
    const { registers, memory } = this;
    const control = registers[CONTROL_1];
    const inset = control & FULL_SIZE ? 0 : 4;
    const isOpen = line >= FIRST_SCREEN_LINE + inset && line < FIRST_SCREEN_LINE + 8 * ROWS - inset;
    const down = line - FIRST_FETCH_LINE - (control & SCROLL);
    const across = x - FIRST_SCREEN_X - (registers[CONTROL_2] & SCROLL);
    if (!(control & DISPLAY_ENABLE && isOpen && down >= 0 && down < 8 * ROWS && across >= 0 && across < 8 * COLUMNS)) {
      return false;
    }
    const cell = (down >> 3) * COLUMNS + (across >> 3);
    const inPairs =
      registers[CONTROL_2] & MULTICOLOUR_MODE &&
      (control & BITMAP_MODE || memory.colourRam[cell] & MULTICOLOUR_CHARACTER);
    // Of a pair of bits, the first tells foreground from background.
    return (cellLine(registers, memory, cell, down & 7) & (0x80 >> (across & (inPairs ? 6 : 7)))) !== 0;
  }
}
