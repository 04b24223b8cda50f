import type { Z80 } from '../cpu/z80/z80.ts';
import { MachineSlot } from './workspace.ts';

/** What an observer need not hear of at once. CP/M's console output is such, and is most of what there is to hear. */
export interface ExpressOrder {
  /** A turn is like the one that has just ended if this byte of RAM is the same, and the Z80 hands over at the same PC. */
  readonly commandAddress: number;
  /** A watched address of the Z80's. */
  readonly watch: number;
  /** Gets register C for each arrival there, before the observer hears of anything later and before the run ends. */
  passed(c: number): void;
}

/**
 * Lets WebAssembly hand the bus to the 6510 and back, and log a watch, without calling the observer. An order lasts
 * until the run ends or the observer is told of a hand-over, and whatever WebAssembly cannot do is reported as usual.
 */
export class Express {
  private order: ExpressOrder | undefined;

  constructor(
    private readonly z80: Z80,
    private readonly ram: Uint8Array,
    private readonly slots: Int32Array,
  ) {}

  get isOrdered(): boolean {
    return this.order !== undefined;
  }

  start(order: ExpressOrder): void {
    const { slots, z80 } = this;
    this.deliver();
    this.order = order;
    slots[MachineSlot.commandAddress] = order.commandAddress;
    slots[MachineSlot.expressKey] = ((z80.pc << 8) | this.ram[order.commandAddress]) + 1;
    z80.logWatch(order.watch);
  }

  end(): void {
    if (!this.order) return;
    this.deliver();
    this.order = undefined;
    this.slots[MachineSlot.expressKey] = 0;
    this.z80.logWatch(undefined);
  }

  deliver(): void {
    if (this.order) this.z80.takeLog(this.order);
  }

  /** While an interrupt is due, a turn is begun and no more. */
  allowTurns(isAllowed: boolean): void {
    this.slots[MachineSlot.turnMayRun] = isAllowed ? -1 : 0;
  }

  /** Whether the 6510 has been left in the middle of a turn, which is now the caller's to go on with. */
  takeOpenTurn(): boolean {
    const isOpen = this.slots[MachineSlot.inExpressTurn] !== 0;
    this.slots[MachineSlot.inExpressTurn] = 0;
    return isOpen;
  }
}
