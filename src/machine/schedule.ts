import type { Clock } from './clock.ts';
import type { IoArea } from './io-area.ts';

/** When the run ends and the interrupts are due, in cycles worked by both processors together. */
export class Schedule {
  isStale = true;
  endWorked = 0;
  irqWorked = Infinity;
  nmiWorked = Infinity;

  constructor(
    private readonly clock: Clock,
    private readonly io: IoArea,
  ) {}

  update(endElapsed: number): void {
    const { clock, io } = this;
    this.isStale = false;
    this.endWorked = clock.workedToReach(endElapsed);
    this.irqWorked = clock.workedToPoll(io.irqCycle);
    this.nmiWorked = clock.workedToPoll(io.nmiCycle);
  }
}
