import { PORT_BYTES } from './address-map.ts';
import {
  BRANCH_BITS,
  DECIMAL,
  IRQ_MASK,
  IRQ_VECTOR,
  NEGATIVE,
  NMI_VECTOR,
  OVERFLOW,
  RESET_VECTOR,
  SHORT_BRANCH_CYCLES,
  ZERO,
} from './constants.ts';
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
  /** It polled the IRQ line before the line was released. */
  sawIrq?: boolean | undefined;
  /** It was a handler's entry or a short branch, and no interrupt follows it at once. */
  skipsPoll?: boolean | undefined;
}

const INTERRUPT_CYCLES = 7;
const LARGEST_BUDGET = 1 << 28;

/** The C64's processor. Its interrupt lines are given as times, so nothing is polled between instructions. */
export class Mos6510 extends Mos6510Core {
  /** From this cycle on the IRQ line counts as low at the end of an instruction. */
  irqDueCycle = Infinity;
  /** An instruction that ends within these cycles saw the IRQ line low, though it has been released since. */
  private irqSeenFrom = 0;
  private irqSeenUntil = -1;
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
    return this.isJammed;
  }

  /** The status register, with bit 5 set and bit 4 clear. */
  get p(): number {
    return this.status;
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
    while (now < untilCycle && !this.stopRequested && !this.isJammed) {
      const masked = (this.slots[Slot.irqMask] !== 0) !== (now === this.maskLagCycle);
      const isNmiDue = now >= this.nmiDueCycle;
      if (!isNmiDue && (masked || !(now >= this.irqDueCycle || this.sawIrqAt(now)))) {
        this.approach(now, untilCycle);
      } else if (now === this.noPollCycle) {
        this.executeUntil(now, now + 1);
      } else if (isNmiDue) {
        this.nmiDueCycle = Infinity;
        this.bus.acknowledgeNmi();
        this.interrupt(NMI_VECTOR);
      } else {
        this.interrupt(IRQ_VECTOR);
      }
      now = this.cycles;
    }
  }

  /** Until `takeBack`, WebAssembly may run the processor by itself. Its times count from now. */
  lend(): void {
    const { slots } = this;
    this.pause();
    slots[Slot.maskLagTime] = this.maskLagCycle === this.deadlineCycle ? 0 : -1;
    slots[Slot.noPollTime] = this.noPollCycle === this.deadlineCycle ? 0 : -1;
  }

  takeBack(): void {
    const { slots } = this;
    const time = -slots[Slot.budget];
    if (slots[Slot.maskLagTime] === time) this.maskLagCycle = this.cycles;
    if (slots[Slot.noPollTime] === time) this.noPollCycle = this.cycles;
  }

  /** One instruction, or the entry to an interrupt handler. */
  step(): void {
    this.run(this.cycles + 1);
  }

  /** From a bus call: run() returns when this instruction ends. */
  stop(): void {
    this.stopRequested = true;
    this.pause();
  }

  /** From a bus call: this access releases the IRQ line, which is still low for a poll in the same cycle. */
  irqReleased(): void {
    this.irqSeenFrom = this.irqDueCycle;
    this.irqSeenUntil = this.cycles + 1;
  }

  /** The last instruction's change to the IRQ mask counts for its own poll after all. */
  dropMaskLag(): void {
    this.maskLagCycle = -1;
  }

  /** The reset line. The sequence is an interrupt's with its writes suppressed; it is not timed. */
  reset(): void {
    this.s = (this.s - 3) & 0xff;
    this.p |= IRQ_MASK;
    this.isJammed = false;
    this.pc = this.readVector(RESET_VECTOR);
  }

  saveState(): Mos6510State {
    const { a, x, y, s, p, pc, cycles, jammed } = this;
    const sawIrq = this.sawIrqAt(cycles);
    const [irqMaskLags, skipsPoll] = [cycles === this.maskLagCycle, cycles === this.noPollCycle];
    return { a, x, y, s, p, pc, cycles, jammed, irqMaskLags, sawIrq, skipsPoll };
  }

  loadState(state: Mos6510State): void {
    this.a = state.a;
    this.x = state.x;
    this.y = state.y;
    this.s = state.s;
    this.p = state.p;
    this.pc = state.pc;
    this.isJammed = state.jammed;
    this.deadlineCycle = state.cycles;
    this.slots[Slot.budget] = 0;
    this.maskLagCycle = state.irqMaskLags ? state.cycles : -1;
    this.noPollCycle = state.skipsPoll ? state.cycles : -1;
    this.irqSeenFrom = this.irqSeenUntil = state.sawIrq ? state.cycles : -1;
  }

  private sawIrqAt(cycle: number): boolean {
    return cycle <= this.irqSeenUntil && cycle >= this.irqSeenFrom;
  }

  /** While a waiting IRQ is masked there is nothing to poll: the instruction that unmasks it ends the loop. */
  private nextIrqPoll(now: number): number {
    if (now < this.irqDueCycle) return this.irqDueCycle;
    return this.slots[Slot.irqMask] === 0 ? now + 1 : Infinity;
  }

  /** A taken branch that stays in its page polls a cycle early, so it misses an interrupt that is due as it ends. */
  private approach(now: number, untilCycle: number): void {
    const pollCycle = Math.min(this.nmiDueCycle, this.nextIrqPoll(now));
    const branchCycle = pollCycle - SHORT_BRANCH_CYCLES;
    if (now !== branchCycle) {
      this.executeUntil(now, Math.min(untilCycle, now < branchCycle ? branchCycle : pollCycle));
      return;
    }
    const isBranch = this.pc >= PORT_BYTES && !this.isOnBus(this.pc) && (this.read(this.pc, 0) & 0x1f) === BRANCH_BITS;
    this.executeUntil(now, now + 1);
    if (isBranch && this.cycles === pollCycle) this.noPollCycle = pollCycle;
  }

  private executeUntil(now: number, cycle: number): void {
    const budget = Math.ceil(Math.min(cycle - now, LARGEST_BUDGET)) | 0;
    this.deadlineCycle = now + budget;
    this.slots[Slot.budget] = budget;
    this.slots[Slot.irqWaits] = now >= this.irqDueCycle ? IRQ_MASK : 0;
    this.execute();
  }

  private interrupt(vector: number): void {
    this.read(this.pc, 1);
    this.read(this.pc, 2);
    this.deadlineCycle += INTERRUPT_CYCLES;
    this.pc = this.enterHandler(this.pc, this.p, vector);
  }
}
