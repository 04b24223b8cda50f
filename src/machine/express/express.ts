import type { Mos6510 } from '../../cpu/mos6510/mos6510.ts';
import { NO_ADDRESS } from '../../cpu/z80/core.ts';
import type { Z80 } from '../../cpu/z80/z80.ts';
import type { Clock } from '../clock.ts';
import type { IoArea } from '../io-area.ts';
import type { PortQueue } from '../port-queue.ts';
import type { Schedule } from '../schedule.ts';
import { BLOCK_BYTES, type CallPermit, type ExpressDesk } from './desk.ts';
import { Jiffies } from './jiffies.ts';
import {
  BLOCK_OFFSET,
  CALL_KINDS_OFFSET,
  EXPRESS_SLOTS_OFFSET,
  FAR_OFF,
  LOG_BYTES,
  LOG_OFFSET,
  MOST_STRETCHES,
  MOST_TURNS,
  ExpressSlot as Slot,
  STRETCHES_OFFSET,
  TURN_KINDS_OFFSET,
  TURNS_OFFSET,
} from './workspace.ts';

export interface ExpressParts {
  readonly z80: Z80;
  readonly cpu6510: Mos6510;
  readonly clock: Clock;
  readonly schedule: Schedule;
  readonly io: IoArea;
  readonly portQueue: PortQueue;
  /** The 6510 is in the middle of a turn, which is now the machine's to go on with. */
  turnLeftOpen(): void;
}

/** An NMI changes what the instructions and the interrupt just before it do. */
const NMI_MARGIN_CYCLES = 16;

const clamped = (time: number): number => (time > FAR_OFF ? FAR_OFF : time < -FAR_OFF ? -FAR_OFF : Math.ceil(time));

/**
 * For one run of the Z80, lets WebAssembly do what a desk allows: serve the 6510's turns, interrupts included, and pass
 * watches. Whatever it cannot do is reported as usual.
 */
export class Express {
  /** Set between `begin` and `end`. */
  private desk: ExpressDesk | undefined;
  private knownDesk: ExpressDesk | undefined;
  /** There has been an order since then. */
  private isPrepared = false;
  private cpu6510Limit = 0;
  private originTStates = 0;
  private originWorked = 0;
  private readonly slots: Int32Array;
  private readonly block: Uint8Array;
  private readonly turns: Int32Array;
  private readonly log: Uint8Array;
  private readonly jiffies: Jiffies;

  constructor(
    private readonly buffer: ArrayBuffer,
    private readonly parts: ExpressParts,
  ) {
    this.slots = new Int32Array(buffer, EXPRESS_SLOTS_OFFSET, Object.keys(Slot).length);
    this.block = new Uint8Array(buffer, BLOCK_OFFSET, BLOCK_BYTES);
    this.turns = new Int32Array(buffer, TURNS_OFFSET, 2 * MOST_TURNS);
    this.log = new Uint8Array(buffer, LOG_OFFSET, LOG_BYTES);
    this.jiffies = new Jiffies(this.slots, parts.clock, parts.io);
    this.forbidAll();
  }

  /** The 6510 has the bus, though the Z80's run is not over. */
  get isInTurn(): boolean {
    return this.slots[Slot.inTurn] !== 0;
  }

  /** The Z80's run must be shorter than FAR_OFF, and such that it ends in time if the 6510 spends all of it. */
  begin(desk: ExpressDesk, cpu6510Limit: number): void {
    this.desk = desk;
    this.cpu6510Limit = cpu6510Limit;
    this.renew();
  }

  /** After a report, which may have changed what the desk allows. */
  renew(): void {
    const { desk, slots } = this;
    const order = desk?.order();
    if (this.isPrepared) this.forbidAll();
    if (!desk || !order) return;
    if (!this.isPrepared) this.prepare(desk);
    const { io, portQueue } = this.parts;
    if (!io.userPort && !io.vic.isFollowed) slots[Slot.turns] = order.turns;
    slots[Slot.turnCodeStart] = order.turnCode.start;
    slots[Slot.turnCodeLength] = order.turnCode.length;
    slots[Slot.passesGlances] = order.passesGlances ? 1 : 0;
    slots[Slot.rationLeft] = order.rationLeft;
    slots[Slot.lastTurnKind] = 0;
    slots[Slot.loggedWatch] = order.loggedWatch ?? NO_ADDRESS;
    if (order.calls) this.permitCalls(order.calls);
    portQueue.open();
  }

  /** Before a report. */
  deliver(): void {
    if (this.desk && this.isPrepared) this.tell(this.desk);
  }

  /** The 6510 wants a byte from the bus port. If there is none to offer, its turn is left open. */
  serveBus(): void {
    if (!this.parts.portQueue.refill()) this.stop();
  }

  /** No turn goes on. */
  stop(): void {
    this.slots[Slot.endCycles] = 0;
  }

  /** Brings all parts up to date. The desk comes last, as its listeners may throw. */
  end(): void {
    const { desk, slots, parts, isInTurn } = this;
    this.desk = undefined;
    if (!desk || !this.isPrepared) return;
    this.isPrepared = false;
    this.forbidAll();
    slots[Slot.inTurn] = 0;
    parts.cpu6510.takeBack();
    this.jiffies.catchUp(this.originWorked);
    if (isInTurn) parts.turnLeftOpen();
    this.tell(desk);
    if (!isInTurn) return;
    const z80Cycles = Math.floor((parts.z80.tStates - this.originTStates) / 2);
    const startCycles = parts.clock.elapsedAt(this.originWorked + z80Cycles + slots[Slot.turnStartCycles]);
    desk.turnLeftOpen(slots[Slot.turnCommand], startCycles);
  }

  private tell(desk: ExpressDesk): void {
    const { slots, turns, log } = this;
    const turnCount = slots[Slot.turnCount];
    const logLength = slots[Slot.logLength];
    const lastCall = slots[Slot.lastCall];
    slots[Slot.turnCount] = slots[Slot.logLength] = slots[Slot.lastCall] = 0;
    this.parts.portQueue.close();
    let start = 0;
    for (let index = 0; index < 2 * turnCount; index += 2) {
      const end = turns[index] >> 8;
      if (end > start) desk.watchPassed(log, start, end);
      desk.turnBegan(turns[index] & 0xff, this.originTStates + turns[index + 1]);
      start = end;
    }
    if (logLength > start) desk.watchPassed(log, start, logLength);
    if (lastCall !== 0) desk.called(lastCall & 0xff, (lastCall >> 8) & 0xffff);
    if (slots[Slot.hasGlanced] !== 0) desk.glanced();
    if (slots[Slot.probeCount] > 0) desk.probed(slots[Slot.probeCount], this.originTStates + slots[Slot.probedTStates]);
    slots[Slot.hasGlanced] = slots[Slot.probeCount] = 0;
  }

  private prepare(desk: ExpressDesk): void {
    const { slots } = this;
    const { z80, cpu6510, schedule } = this.parts;
    if (desk !== this.knownDesk) this.learn(desk);
    const { cycles } = cpu6510;
    const z80Cycles = Math.floor(z80.tStates / 2);
    const originWorked = cycles + z80Cycles;
    const endWorked = Math.min(schedule.endWorked, schedule.nmiWorked - NMI_MARGIN_CYCLES);
    this.isPrepared = true;
    this.originTStates = 2 * z80Cycles;
    this.originWorked = originWorked;
    slots[Slot.originTStates] = this.originTStates;
    slots[Slot.endCycles] = clamped(this.cpu6510Limit - cycles);
    slots[Slot.endWorked] = clamped(endWorked - originWorked);
    slots[Slot.irqWorked] = clamped(schedule.irqWorked - originWorked);
    cpu6510.lend();
    this.jiffies.foretell(originWorked);
  }

  private learn(desk: ExpressDesk): void {
    this.knownDesk = desk;
    this.slots[Slot.commandAddress] = desk.commandAddress;
    this.slots[Slot.ration] = desk.ration;
    new Uint8Array(this.buffer, TURN_KINDS_OFFSET).set(desk.turnKinds);
    new Uint8Array(this.buffer, CALL_KINDS_OFFSET).set(desk.callKinds);
    const words = desk.probedStretches.flatMap(({ start, end, mostChanges }) => [start, end, mostChanges]);
    new Int32Array(this.buffer, STRETCHES_OFFSET, 3 * MOST_STRETCHES).set(words);
  }

  private forbidAll(): void {
    const { slots } = this;
    slots[Slot.turns] = slots[Slot.passesGlances] = 0;
    slots[Slot.loggedWatch] = slots[Slot.entry] = slots[Slot.gate] = NO_ADDRESS;
  }

  private permitCalls(permit: CallPermit): void {
    const { slots } = this;
    slots[Slot.entry] = permit.entry;
    slots[Slot.gate] = permit.gate;
    slots[Slot.callKinds] = permit.kinds;
    slots[Slot.repeatedKinds] = permit.repeatedKinds;
    slots[Slot.callsUntilTStates] = clamped(permit.untilTStates - this.originTStates);
    slots[Slot.callersStart] = permit.reportedCallers.start;
    slots[Slot.callersLength] = permit.reportedCallers.length;
    slots[Slot.vectorAddress] = permit.vectorAddress;
    slots[Slot.vector] = permit.vector;
    if (permit.repeatedKinds !== 0) this.block.set(permit.block);
    const { probe } = permit;
    slots[Slot.probeAddress] = probe ? probe.address : 0;
    if (!probe) return;
    slots[Slot.markAddress] = probe.markAddress;
    slots[Slot.mark] = probe.mark;
    slots[Slot.eagerCalls] = probe.eagerCalls;
    slots[Slot.gapTStates] = probe.gapTStates;
  }
}
