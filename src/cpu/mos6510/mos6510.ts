import { IRQ_MASK, IRQ_VECTOR, Mos6510Core, NMI_VECTOR, nzOf, RESET_VECTOR } from './core.ts';
import { execute } from './generated/execute.ts';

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

  get cycles(): number {
    return this.deadlineCycle - this.budget;
  }

  /** The status register, with bit 5 set and bit 4 clear. */
  get p(): number {
    return this.status(this.nz, this.carry);
  }

  set p(status: number) {
    this.nz = nzOf(status);
    this.carry = status & 1;
    this.setModes(status);
    this.irqMask = status & IRQ_MASK;
    this.maskLagCycle = -1;
  }

  watch(address: number): void {
    this.watches[address] = 1;
  }

  unwatch(address: number): void {
    this.watches[address] = 0;
  }

  /** Runs to the first instruction boundary at or past `untilCycle`, or to a JAM, or until stop(). */
  run(untilCycle: number): void {
    this.stopRequested = false;
    let now = this.cycles;
    while (now < untilCycle && !this.stopRequested && !this.jammed) {
      const masked = (this.irqMask !== 0) !== (now === this.maskLagCycle);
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
    this.deadlineCycle -= this.budget;
    this.budget = 0;
  }

  /** The reset line. The sequence is an interrupt's with its writes suppressed; it is not timed. */
  reset(): void {
    this.s = (this.s - 3) & 0xff;
    this.p |= IRQ_MASK;
    this.jammed = false;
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
    this.jammed = state.jammed;
    this.deadlineCycle = state.cycles;
    this.budget = 0;
    this.maskLagCycle = state.irqMaskLags ? state.cycles : -1;
  }

  /** While a waiting IRQ is masked there is nothing to poll: the instruction that unmasks it ends the loop. */
  private nextIrqPoll(now: number): number {
    if (now < this.irqDueCycle) return this.irqDueCycle;
    return this.irqMask === 0 ? now + 1 : Infinity;
  }

  private executeUntil(now: number, cycle: number): void {
    const budget = Math.ceil(Math.min(cycle - now, LARGEST_BUDGET)) | 0;
    this.budget = budget;
    this.deadlineCycle = now + budget;
    if (execute(this)) this.bus.reachedWatch(this.pc);
  }

  private interrupt(vector: number): void {
    this.deadlineCycle += INTERRUPT_CYCLES;
    this.pc = this.enterHandler(this.pc, this.p, vector);
  }
}
