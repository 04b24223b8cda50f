import { DECIMAL, IRQ_MASK, IRQ_VECTOR, NEGATIVE, NMI_VECTOR, OVERFLOW, RESET_VECTOR, ZERO } from './constants.ts';
import { Mos6510Core } from './core.ts';
import { Slot } from './workspace.ts';

export interface Mos6510State {
  a: number;
  x: number;
  y: number;
  s: number;
  p: number;
  pc: number;
  cycles: number;
  jammed: boolean;
  /** The last instruction was a CLI, SEI or PLP that changed the IRQ mask, so the old mask still counts. */
  irqMaskLags: boolean;
}

const INTERRUPT_CYCLES = 7;
const LARGEST_BUDGET = 1 << 28;

/** The C64's processor. Its interrupt lines are given as times, so nothing is polled between instructions. */
export class Mos6510 extends Mos6510Core {
  /** From this cycle on an NMI is taken at the end of an instruction. */
  nmiDueCycle = Infinity;
  private stopRequested = false;

  get a(): number {
    return this.slots[Slot.a];
  }
  set a(value: number) {
    this.slots[Slot.a] = value;
  }

  get x(): number {
    return this.slots[Slot.x];
  }
  set x(value: number) {
    this.slots[Slot.x] = value;
  }

  get y(): number {
    return this.slots[Slot.y];
  }
  set y(value: number) {
    this.slots[Slot.y] = value;
  }

  get s(): number {
    return this.slots[Slot.s];
  }
  set s(value: number) {
    this.slots[Slot.s] = value;
  }

  get pc(): number {
    return this.slots[Slot.pc];
  }
  set pc(value: number) {
    this.slots[Slot.pc] = value;
  }

  get jammed(): boolean {
    return this.slots[Slot.jammed] !== 0;
  }

  get cycles(): number {
    return this.deadlineCycle - this.slots[Slot.budget];
  }

  /** The status register, with bit 5 set and bit 4 clear. */
  get p(): number {
    return this.status(this.slots[Slot.nz], this.slots[Slot.carry]);
  }

  set p(status: number) {
    this.slots[Slot.nz] = ((status & NEGATIVE) << 1) | (~status & ZERO);
    this.slots[Slot.carry] = status & 1;
    this.slots[Slot.overflow] = status & OVERFLOW;
    this.slots[Slot.decimal] = status & DECIMAL;
    this.slots[Slot.irqMask] = status & IRQ_MASK;
    this.maskLagCycle = -1;
  }

  watch(address: number): void {
    this.workspace.watches[address] = 1;
  }

  unwatch(address: number): void {
    this.workspace.watches[address] = 0;
  }

  /** Runs to the first instruction boundary at or past `untilCycle`, or to a JAM, or until stop(). */
  run(untilCycle: number): void {
    this.stopRequested = false;
    let now = this.cycles;
    while (now < untilCycle && !this.stopRequested && !this.jammed) {
      const masked = (this.slots[Slot.irqMask] !== 0) !== (now === this.maskLagCycle);
      if (now >= this.nmiDueCycle) {
        this.nmiDueCycle = Infinity;
        this.bus.acknowledgeNmi();
        this.interrupt(NMI_VECTOR);
      } else if (now >= this.irqDueCycle && !masked) {
        this.interrupt(IRQ_VECTOR);
      } else {
        this.executeUntil(now, Math.min(untilCycle, this.nmiDueCycle, this.nextIrqPoll(now)));
      }
      now = this.cycles;
    }
  }

  /** One instruction, or the entry to an interrupt handler. */
  step(): void {
    this.run(this.cycles + 1);
  }

  /** From a bus call: run() returns when this instruction ends. */
  stop(): void {
    this.stopRequested = true;
    this.deadlineCycle -= this.slots[Slot.budget];
    this.slots[Slot.budget] = 0;
  }

  /** The reset line. The sequence is an interrupt's with its writes suppressed; it is not timed. */
  reset(): void {
    this.s = (this.s - 3) & 0xff;
    this.p |= IRQ_MASK;
    this.slots[Slot.jammed] = 0;
    this.pc = this.readVector(RESET_VECTOR);
  }

  saveState(): Mos6510State {
    const { a, x, y, s, p, pc, cycles, jammed } = this;
    return { a, x, y, s, p, pc, cycles, jammed, irqMaskLags: cycles === this.maskLagCycle };
  }

  loadState(state: Mos6510State): void {
    this.a = state.a;
    this.x = state.x;
    this.y = state.y;
    this.s = state.s;
    this.p = state.p;
    this.pc = state.pc;
    this.slots[Slot.jammed] = Number(state.jammed);
    this.deadlineCycle = state.cycles;
    this.slots[Slot.budget] = 0;
    this.maskLagCycle = state.irqMaskLags ? state.cycles : -1;
  }

  /** While a waiting IRQ is masked there is nothing to poll: the instruction that unmasks it ends the loop. */
  private nextIrqPoll(now: number): number {
    if (now < this.irqDueCycle) return this.irqDueCycle;
    return this.slots[Slot.irqMask] === 0 ? now + 1 : Infinity;
  }

  private executeUntil(now: number, cycle: number): void {
    const budget = Math.ceil(Math.min(cycle - now, LARGEST_BUDGET)) | 0;
    this.deadlineCycle = now + budget;
    if (this.loop(budget) !== 0) this.bus.reachedWatch(this.pc);
  }

  private interrupt(vector: number): void {
    this.deadlineCycle += INTERRUPT_CYCLES;
    this.pc = this.enterHandler(this.pc, this.p, vector);
  }
}
