import { SPRITE_COUNT } from '../chips/vic-registers.ts';
import type { VideoStandard } from '../chips/video-standard.ts';
import type { Mos6510 } from '../cpu/mos6510/mos6510.ts';
import { STALL_CYCLES } from './bad-lines.ts';
import type { Clock } from './clock.ts';
import type { IoArea } from './io-area.ts';
import type { Memory } from './memory.ts';

const LONGEST_INSTRUCTION_CYCLES = 8;
const ENTRY_CYCLES = 7;
const [BRK, PHP, JSR, PHA, CLI, SEI] = [0x00, 0x08, 0x20, 0x48, 0x58, 0x78];
/** The cycle in which a store writes, by the three middle bits of its opcode, which give the addressing mode. */
const STORE_CYCLES = [6, 3, 0, 4, 6, 4, 5, 5];

// Counted from the first sprite's fetch, which comes before the line begins.
const FETCHES_LEAD_CYCLES = 9;
/** Three cycles of warning and two of reading. The next sprite's come two cycles later. */
const SPRITE_CYCLES = 0b11111;
const FIRST_ROW_CYCLE = 20;
const LAST_ROW_CYCLE = FIRST_ROW_CYCLE + STALL_CYCLES - 1;

/** Bit n is set if cycle n of the instruction is a write. */
function writeCycles(opcode: number): number {
  if (opcode === BRK) return 0b111000;
  if (opcode === JSR) return 0b110000;
  if (opcode === PHP || opcode === PHA) return 0b1000;
  const [operation, mode, group] = [opcode >> 5, (opcode >> 2) & 7, opcode & 3];
  const addressesMemory = mode !== 2 && ((mode | group) & 1) !== 0;
  if (!addressesMemory) return 0;
  if (operation === 4) return 1 << STORE_CYCLES[mode];
  return group >= 2 && operation !== 5 ? 0b110 << STORE_CYCLES[mode] : 0;
}

/**
 * Shares the bus between the 6510 and the VIC-II cycle by cycle. When the VIC-II asks for it, for a row of characters
 * or for sprites, the 6510 finishes its writes and stops at its next read. The Clock knows only of 43 cycles for each
 * row, which is quicker and will do until a program uses sprites or the VIC-II's interrupts.
 */
export class SharedBus {
  /** While true, the time is `now` and not the Clock's. */
  isRunning = false;
  private startCycles = 0;
  /** When each cycle of the coming instruction ends, after the time at which it starts. */
  private readonly times = new Float64Array(LONGEST_INSTRUCTION_CYCLES + 1);
  private isStepping = false;
  /** The last line looked at, counted from power-on, and the cycles of its fetches. */
  private line = -1;
  private spriteCycles = 0;
  private isBadLine = false;

  constructor(
    private readonly standard: VideoStandard,
    private readonly clock: Clock,
    private readonly cpu: Mos6510,
    private readonly memory: Memory,
    private readonly io: IoArea,
  ) {}

  get now(): number {
    const cycles = this.cpu.cycles - this.startCycles;
    // A device may hold the processor for longer than was planned.
    const planned = this.isStepping ? Math.min(cycles, LONGEST_INSTRUCTION_CYCLES) : 0;
    return this.times[planned] + cycles - planned;
  }

  /** The VIC-II has been written to. */
  forget(): void {
    this.line = -1;
  }

  /** Runs the 6510 for at least one instruction and at most about `mostCycles`. Returns the time at the end. */
  run(start: number, mostCycles: number): number {
    const { cpu, times, io } = this;
    const followAgain = io.vic.followBeam(start);
    const clearCycles = this.clearCyclesAfter(start) - LONGEST_INSTRUCTION_CYCLES;
    this.startCycles = cpu.cycles;
    times[0] = start;
    this.isStepping = clearCycles <= 0;
    const { s } = cpu;
    const opcode = this.memory.peek(cpu.pc);
    if (this.isStepping) this.planCycles(writeCycles(opcode));
    cpu.irqDueCycle = this.dueCycle(io.irqCycle);
    cpu.nmiDueCycle = this.dueCycle(io.nmiCycle);
    this.isRunning = true;
    try {
      cpu.run(this.startCycles + (this.isStepping ? 1 : Math.min(mostCycles, clearCycles, followAgain - start)));
      if (!this.isStepping) return this.now;
      const enteredHandler = cpu.cycles - this.startCycles === ENTRY_CYCLES && cpu.s === ((s - 3) & 0xff);
      if (enteredHandler) this.planCycles(writeCycles(BRK));
      else if (this.changesMaskAtOnce(opcode)) cpu.dropMaskLag();
      return this.now;
    } finally {
      this.isRunning = false;
    }
  }

  /** A CLI or SEI that is held up has changed the mask meanwhile. SEI lets through what it had seen before that. */
  private changesMaskAtOnce(opcode: number): boolean {
    const { times } = this;
    return times[2] > times[1] + 1 && (opcode === CLI || (opcode === SEI && this.io.irqCycle > times[1]));
  }

  /** The 6510's count at which an instruction that ends has polled a line that falls at `time`. */
  private dueCycle(time: number): number {
    const { times, startCycles } = this;
    if (!this.isStepping || time < times[0]) return startCycles + time + 1 - times[0];
    let cycle = 1;
    while (cycle < times.length && times[cycle] <= time) cycle++;
    return cycle < times.length ? startCycles + cycle : Infinity;
  }

  private planCycles(writes: number): void {
    const { times } = this;
    for (let cycle = 1; cycle < times.length; cycle++) {
      let time = times[cycle - 1] + 1;
      while ((writes & (1 << cycle)) === 0 && this.clearCyclesInLine(time - 1) === 0) time++;
      times[cycle] = time;
    }
  }

  /** Looks no further than the next line. */
  private clearCyclesAfter(time: number): number {
    const cycles = this.clearCyclesInLine(time);
    return cycles + this.clearCyclesInLine(time + cycles);
  }

  /** How many cycles after `time` the VIC-II leaves alone, up to the next line's fetches. */
  private clearCyclesInLine(time: number): number {
    const { cyclesPerLine } = this.standard;
    const line = Math.floor((time + FETCHES_LEAD_CYCLES) / cyclesPerLine);
    const start = line * cyclesPerLine - FETCHES_LEAD_CYCLES;
    if (line !== this.line) this.lookAt(line, start);
    const cycle = time - start;
    const spritesLeft = cycle < FIRST_ROW_CYCLE ? this.spriteCycles >> cycle : 0;
    if (spritesLeft !== 0) return 31 - Math.clz32(spritesLeft & -spritesLeft);
    return this.isBadLine && cycle <= LAST_ROW_CYCLE ? Math.max(0, FIRST_ROW_CYCLE - cycle) : cyclesPerLine - cycle;
  }

  private lookAt(line: number, start: number): void {
    const sprites = this.io.vic.spritesFetchedFor(line);
    this.line = line;
    this.isBadLine = this.clock.isStalled(start + LAST_ROW_CYCLE + 1);
    this.spriteCycles = 0;
    for (let sprite = 0; sprite < SPRITE_COUNT; sprite++) {
      if (sprites & (1 << sprite)) this.spriteCycles |= SPRITE_CYCLES << (2 * sprite);
    }
  }
}
