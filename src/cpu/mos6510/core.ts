import type { SharedRam } from '../shared-ram.ts';
import { type Mos6510Bus, PAGE_BUS, PAGE_ROM } from './bus.ts';
import { ALWAYS_SET, IRQ_MASK, NEGATIVE, STACK, ZERO } from './constants.ts';
import { addDecimal, rotateThroughAdder, subtractDecimal } from './decimal.ts';
import { createLoop, type Loop } from './loop.ts';
import { LENGTHS, OPCODES } from './opcodes.ts';
import { Slot, type Workspace, workspaceOf } from './workspace.ts';

/** The generated loop, and the steps that it calls on. Mos6510 adds what users of the processor need. */
export class Mos6510Core {
  /** From this cycle on the IRQ line counts as low at the end of an instruction. */
  irqDueCycle = Infinity;
  /** The cycle at which the budget is spent. */
  protected deadlineCycle = 0;
  /** The instruction that ended at this cycle changed the IRQ mask too late for its own poll. */
  protected maskLagCycle = -1;

  protected readonly workspace: Workspace;
  protected readonly slots: Int32Array;
  protected readonly loop: Loop;

  constructor(
    private readonly ram: SharedRam,
    protected readonly bus: Mos6510Bus,
  ) {
    this.workspace = workspaceOf(ram);
    const { slots } = this.workspace;
    this.slots = slots;
    slots[Slot.nz] = 1;
    slots[Slot.irqMask] = IRQ_MASK;
    this.loop = createLoop(ram, {
      readBus: bus.read,
      writeBus: bus.write,
      written: (address) => ram.invalidate(address, 1),
      fetchBytewise: (pc) => this.fetchBytewise(pc),
      readVector: (address) => this.readVector(address),
      enterHandler: (returnAddress, status, vector) => this.enterHandler(returnAddress, status, vector),
      changeMask: (irqMask, lags, budget) => this.changeMask(irqMask, lags !== 0, budget),
      status: (nz, carry) => this.status(nz, carry),
      addDecimal: (a, value, carry) => addDecimal(slots, a, value, carry),
      subtractDecimal: (a, value, carry) => subtractDecimal(slots, a, value, carry),
      rotateThroughAdder: (value, carry) => rotateThroughAdder(slots, value, carry),
    });
  }

  /** Reads a word in an instruction's last two cycles. The address does not carry into its high byte. */
  protected readVector(address: number): number {
    this.slots[Slot.budget] += 1;
    const low = this.read(address);
    this.slots[Slot.budget] -= 1;
    return low | (this.read((address & 0xff00) | ((address + 1) & 0xff)) << 8);
  }

  /** Saves the return address and status, masks IRQs and returns the handler's address. */
  protected enterHandler(returnAddress: number, status: number, vector: number): number {
    this.push(returnAddress >> 8);
    this.push(returnAddress & 0xff);
    this.push(status);
    this.slots[Slot.irqMask] = IRQ_MASK;
    return this.readVector(vector);
  }

  protected status(nz: number, carry: number): number {
    const { slots } = this;
    const resultFlags = ((nz & 0x180) === 0 ? 0 : NEGATIVE) | ((nz & 0xff) === 0 ? ZERO : 0);
    return resultFlags | carry | slots[Slot.overflow] | slots[Slot.decimal] | slots[Slot.irqMask] | ALWAYS_SET;
  }

  private read(address: number): number {
    const { pages, rom, ram } = this.workspace;
    const page = pages[address >> 8];
    if (page === PAGE_BUS || address < 2) return this.bus.read(address);
    return page === PAGE_ROM ? rom[address] : ram[address];
  }

  /** The instruction's bytes, lowest first, read with no access beyond its end. */
  private fetchBytewise(pc: number): number {
    let word = this.read(pc);
    const length = LENGTHS[OPCODES[word].mode];
    for (let offset = 1; offset < length; offset++) word |= this.read((pc + offset) & 0xffff) << (8 * offset);
    return word;
  }

  private push(value: number): void {
    const address = STACK | this.slots[Slot.s];
    this.slots[Slot.s] = (address - 1) & 0xff;
    this.ram.write(address, value);
  }

  /** Returns the loop's new budget, which is none if an IRQ is waiting. `lags` is true of CLI, SEI and PLP. */
  private changeMask(irqMask: number, lags: boolean, budget: number): number {
    this.slots[Slot.irqMask] = irqMask;
    const cycle = this.deadlineCycle - budget;
    if (lags) this.maskLagCycle = cycle;
    if (cycle < this.irqDueCycle) return budget;
    this.deadlineCycle = cycle;
    return 0;
  }
}
