import { loopsOf } from '../loops.ts';
import type { SharedRam } from '../shared-ram.ts';
import { MAP_MASKS, MAP_READS, MAP_WRITES, ON_BUS, PORT_BYTES, RAM_BLOCK } from './address-map.ts';
import type { Mos6510Bus } from './bus.ts';
import { ALWAYS_SET, BREAK, IRQ_MASK, IRQ_VECTOR, NEGATIVE, NMI_VECTOR, STACK, ZERO } from './constants.ts';
import { createHandlers } from './generated/handlers.ts';
import { type Mos6510Workspace, Slot, workspaceOf } from './workspace.ts';

/** Runs the rest of an instruction, given the address after its opcode. */
export type Handler = (next: number) => void;

const { budget: BUDGET, map: MAP, pc: PC, maskLags: MASK_LAGS } = Slot;

/**
 * The loop, the handlers and the steps that they call on. Mos6510 adds what users of the processor need. Each access
 * is told which cycle of the instruction it is, so that the bus sees the right time.
 */
export class Mos6510Core {
  /** From this cycle on an NMI is taken at the end of an instruction. */
  nmiDueCycle = Infinity;
  readonly workspace: Mos6510Workspace;
  readonly read: (address: number, cycle: number) => number;
  readonly write: (address: number, value: number, cycle: number) => void;

  /** The cycle at which the budget is spent. */
  protected deadlineCycle = 0;
  /** The instruction that ended at this cycle changed the IRQ mask too late for its own poll. */
  protected maskLagCycle = -1;
  /** What ended at this cycle was a handler's entry or a short branch, and takes no interrupt. */
  protected noPollCycle = -1;
  protected isJammed = false;
  protected readonly slots: Int32Array;

  private readonly handlers: readonly Handler[];
  private readonly runCommon: () => void;
  private isAtWatch = false;

  constructor(
    private readonly ram: SharedRam,
    protected readonly bus: Mos6510Bus,
  ) {
    this.workspace = workspaceOf(ram);
    const { slots, maps } = this.workspace;
    const blocks = new Uint8Array(ram.buffer);
    this.slots = slots;
    slots[Slot.nz] = 1;
    slots[Slot.irqMask] = IRQ_MASK;

    this.read = (address, cycle) => {
      const block = maps[slots[MAP] + MAP_READS + (address >> 8)];
      return block === ON_BUS || address < PORT_BYTES ? this.readBus(address, cycle) : blocks[(block << 16) | address];
    };
    this.write = (address, value, cycle) => {
      const index = slots[MAP] + (address >> 8);
      const block = maps[MAP_WRITES + index];
      if (block === ON_BUS || address < PORT_BYTES) this.writeBus(address, value, cycle);
      else if (block === RAM_BLOCK) ram.write(address, value);
      else blocks[(block << 16) | address] = value & maps[MAP_MASKS + index];
    };
    this.handlers = createHandlers(this);
    this.runCommon = loopsOf(ram)?.mos6510 ?? (() => {});
  }

  get cycles(): number {
    return this.deadlineCycle - this.slots[BUDGET];
  }

  readInPassing(address: number, cycle: number): void {
    if (this.isOnBus(address)) this.readBus(address, cycle);
  }

  writeBack(address: number, value: number, cycle: number): void {
    if (this.isOnBus(address) || address < PORT_BYTES) this.writeBus(address, value, cycle);
  }

  /** Leaves no budget, so that no instruction follows this one. */
  pause(): void {
    this.deadlineCycle -= this.slots[BUDGET];
    this.slots[BUDGET] = 0;
  }

  /** From a bus call: the access takes this much longer. */
  stall(cycles: number): void {
    this.pause();
    this.deadlineCycle += cycles;
  }

  reachWatch(): void {
    this.isAtWatch = true;
    this.pause();
  }

  jam(): void {
    this.isJammed = true;
    this.pause();
  }

  /** The cycles of the BRK have been counted. */
  enterBreakHandler(): void {
    this.slots[PC] = this.enterHandler(this.slots[PC], this.status | BREAK, IRQ_VECTOR);
  }

  /** Runs instructions until the budget is spent. */
  protected execute(): void {
    const { slots, handlers } = this;
    slots[MASK_LAGS] = 0;
    for (this.runCommon(); slots[BUDGET] > 0; this.runCommon()) {
      const pc = slots[PC];
      handlers[this.read(pc, 1)]((pc + 1) & 0xffff);
      if (slots[BUDGET] <= 0) break;
    }
    if (slots[MASK_LAGS] !== 0 && slots[Slot.maskLagBudget] === slots[BUDGET]) this.maskLagCycle = this.cycles;
    if (!this.isAtWatch) return;
    this.isAtWatch = false;
    this.bus.reachedWatch(slots[PC]);
  }

  /** Reads a word in the last two of the cycles that have been counted. */
  protected readVector(address: number): number {
    return this.read(address, -1) | (this.read(address + 1, 0) << 8);
  }

  /** Saves the return address and status, masks IRQs and returns the handler's address. */
  protected enterHandler(returnAddress: number, status: number, vector: number): number {
    this.push(returnAddress >> 8);
    this.push(returnAddress & 0xff);
    this.push(status);
    this.slots[Slot.irqMask] = IRQ_MASK;
    this.noPollCycle = this.cycles;
    // An NMI that comes before the vector is read takes over a BRK's or an IRQ's entry.
    if (vector === NMI_VECTOR || this.nmiDueCycle > this.noPollCycle - 2) return this.readVector(vector);
    this.nmiDueCycle = Infinity;
    this.bus.acknowledgeNmi();
    return this.readVector(NMI_VECTOR);
  }

  protected get status(): number {
    const { slots } = this;
    const nz = slots[Slot.nz];
    const resultFlags = ((nz & 0x180) === 0 ? 0 : NEGATIVE) | ((nz & 0xff) === 0 ? ZERO : 0);
    const others = slots[Slot.carry] | slots[Slot.overflow] | slots[Slot.decimal] | slots[Slot.irqMask];
    return resultFlags | others | ALWAYS_SET;
  }

  protected isOnBus(address: number): boolean {
    return this.workspace.maps[this.slots[MAP] + MAP_READS + (address >> 8)] === ON_BUS;
  }

  private readBus(address: number, cycle: number): number {
    this.slots[BUDGET] -= cycle;
    const value = this.bus.read(address);
    this.slots[BUDGET] += cycle;
    return value;
  }

  private writeBus(address: number, value: number, cycle: number): void {
    this.slots[BUDGET] -= cycle;
    this.bus.write(address, value);
    this.slots[BUDGET] += cycle;
  }

  private push(value: number): void {
    const address = STACK | this.slots[Slot.s];
    this.slots[Slot.s] = (address - 1) & 0xff;
    this.ram.write(address, value);
  }
}
