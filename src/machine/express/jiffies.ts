import type { Clock } from '../clock.ts';
import type { IoArea } from '../io-area.ts';
import { ExpressSlot } from './workspace.ts';

/** WebAssembly counts the jiffies that have passed one by one. */
const SHORTEST_JIFFY_CYCLES = 256;

/** Lets WebAssembly acknowledge the interrupts of CIA 1 for as long as they come from timer A alone, and steadily. */
export class Jiffies {
  constructor(
    private readonly slots: Int32Array,
    private readonly clock: Clock,
    private readonly io: IoArea,
  ) {}

  /** `originWorked` is the time from which the slots count. */
  foretell(originWorked: number): void {
    const { slots, clock } = this;
    const { cia1, vic } = this.io;
    const beat = vic.interruptCycle === Infinity ? cia1.steadyBeat() : undefined;
    slots[ExpressSlot.jiffyCycles] = 0;
    if (!beat || beat.cycles < SHORTEST_JIFFY_CYCLES) return;
    const stalls = clock.stallsFrom(beat.nextCycle);
    if (!stalls) return;
    slots[ExpressSlot.jiffyCycles] = beat.cycles;
    slots[ExpressSlot.nextJiffyWorked] = clock.workedToPoll(beat.nextCycle) - originWorked;
    slots[ExpressSlot.frameCycle] = (beat.nextCycle - 1) % stalls.frameCycles;
    slots[ExpressSlot.frameCycles] = stalls.frameCycles;
    slots[ExpressSlot.firstStallCycle] = stalls.firstStallCycle;
    slots[ExpressSlot.rowCycles] = stalls.rowCycles;
    slots[ExpressSlot.stallCycles] = stalls.stallCycles;
  }

  /** Each read clears the flags, so the chip need only hear of the last. */
  catchUp(originWorked: number): void {
    const worked = this.slots[ExpressSlot.acknowledgedWorked];
    if (worked === 0) return;
    this.slots[ExpressSlot.acknowledgedWorked] = 0;
    this.io.cia1.acknowledgeAt(this.clock.elapsedAt(originWorked + worked));
  }
}
