import type { KeyboardMatrix } from '../chips/keyboard-matrix.ts';
import { VIDEO_STANDARDS } from '../chips/video-standard.ts';
import { PORT_BYTES } from '../cpu/mos6510/address-map.ts';
import { Mos6510, type Mos6510State, SHORT_BRANCH_CYCLES } from '../cpu/mos6510/mos6510.ts';
import { SharedRam } from '../cpu/shared-ram.ts';
import type { Z80 } from '../cpu/z80/z80.ts';
import type { CommodoreBus } from '../devices/commodore-bus.ts';
import { SWITCH_PAGE } from './addresses.ts';
import { Cartridge, type CartridgeKind, type Engine } from './cartridge.ts';
import { Clock, type ClockState } from './clock.ts';
import { Express, type ExpressOrder } from './express.ts';
import { IoArea, type IoAreaState, type IoWiring } from './io-area.ts';
import { type MachineRoms, Memory, type MemoryState } from './memory.ts';
import { PortQueue } from './port-queue.ts';
import { SharedBus } from './shared-bus.ts';
import { machineWorkspaceOf } from './workspace.ts';

export type Processor = 'z80' | '6510';
export type Outcome = 'limit' | 'stopped' | 'halted' | 'jammed';

export interface MachineOptions {
  roms: MachineRoms;
  video: 'ntsc' | 'pal';
  engine: Engine;
  cartridge?: CartridgeKind | undefined;
  bus: CommodoreBus;
  /** Asks the bundled KERNAL to load and run the disk's first file. */
  autostart: boolean;
}

/** Counts since power-on, or Infinity. A run ends at the first instruction boundary at or past any of them. */
export interface Limits {
  elapsedCycles: number;
  z80TStates: number;
  cpu6510Cycles: number;
}

export interface MachineObserver {
  /** Between instructions, before the new processor runs. */
  switchedTo(processor: Processor): void;
  /** Before the instruction at a watched address. */
  z80Reached(address: number): void;
  /** After a JSR or JMP to a watched address. */
  cpu6510Reached(address: number): void;
  /**
   * During a read of CIA 1's ports, when the Z80's registers are not current. If it does not stop the run,
   * the same instruction's next reads may go unreported until the observer is told of a hand-over.
   */
  z80ReadKeyboard(): void;
}

export interface MachineState {
  activeProcessor: Processor;
  z80: ReturnType<Z80['saveState']>;
  cpu6510: Mos6510State;
  clock: ClockState;
  memory: MemoryState;
  io: IoAreaState;
}

/** The 6510 samples its interrupt lines before an instruction's last cycle. */
const INTERRUPT_DELAY_CYCLES = 1;

const ignore = (): void => {};
const NOBODY: MachineObserver = {
  switchedTo: ignore,
  z80Reached: ignore,
  cpu6510Reached: ignore,
  z80ReadKeyboard: ignore,
};

/** A Commodore 64 with the CP/M cartridge. One processor has the bus at a time, and the chips catch up when touched. */
export class Machine {
  readonly cyclesPerSecond: number;
  readonly io: IoArea;
  readonly keyboard: KeyboardMatrix;
  readonly memory: Memory;
  readonly cpu6510: Mos6510;
  readonly z80: Z80;
  observer: MachineObserver = NOBODY;

  private readonly clock: Clock;
  private readonly cartridge: Cartridge;
  private readonly portQueue: PortQueue;
  private readonly express: Express;
  private readonly sharedBus: SharedBus;
  private z80HasBus = false;
  /** The cartridge's switch, which takes effect when the instruction that wrote it ends. */
  private z80Selected = false;
  private stopRequested = false;
  // The schedule, in cycles worked by both processors together.
  private scheduleIsStale = true;
  private endWorked = 0;
  private irqWorked = Infinity;
  private nmiWorked = Infinity;

  constructor({ roms, video, engine, cartridge = 'standard', bus, autostart }: MachineOptions) {
    const standard = VIDEO_STANDARDS[video];
    const ram = new SharedRam();
    const wiring: IoWiring = {
      now: () => this.elapsedCycles,
      interruptMoved: () => this.reschedule(),
      irqReleased: () => {
        if (!this.z80HasBus) this.cpu6510.irqReleased();
      },
      controlWritten: (control) => {
        this.clock.set(this.workedCycles, this.elapsedCycles);
        this.clock.controlWritten(control, this.workedCycles);
        this.reschedule();
      },
      selectProcessor: (z80) => {
        this.z80Selected = z80;
        this.endTurn();
      },
    };
    const workspace = machineWorkspaceOf(ram);
    const io = new IoArea(standard, wiring, bus, autostart, workspace);
    const memory = new Memory(ram, roms, io);
    const portQueue = new PortQueue(workspace, bus, io);
    this.portQueue = portQueue;
    this.cyclesPerSecond = standard.cyclesPerSecond;
    this.clock = new Clock(standard);
    this.io = io;
    this.keyboard = io.keyboard;
    this.memory = memory;
    this.cpu6510 = new Mos6510(ram, {
      read: (address) => (address < PORT_BYTES ? memory.peek(address) : portQueue.read(address)),
      write: (address, value) => (address < PORT_BYTES ? memory.poke(address, value) : portQueue.write(address, value)),
      acknowledgeNmi: () => io.acknowledgeNmi(),
      reachedWatch: (address) => {
        portQueue.close();
        this.observer.cpu6510Reached(address);
        portQueue.open();
      },
    });
    this.cartridge = new Cartridge(ram, memory, cartridge, engine, {
      reachedWatch: (address) => {
        this.express.deliver();
        this.observer.z80Reached(address);
      },
      readKeyboard: () => {
        this.express.deliver();
        this.observer.z80ReadKeyboard();
      },
    });
    this.z80 = this.cartridge.z80;
    this.express = new Express(this.z80, workspace.ram, workspace.slots);
    this.sharedBus = new SharedBus(standard, this.clock, this.cpu6510, memory, io);
    this.reset();
  }

  get activeProcessor(): Processor {
    return this.z80HasBus ? 'z80' : '6510';
  }

  /** For a debugger, by the 6510's address. */
  z80SeesRam(address: number): boolean {
    return this.cartridge.seesRam(address, this.z80HasBus);
  }

  /** Since power-on, with the cycles that the VIC-II took. */
  get elapsedCycles(): number {
    return this.sharedBus.isRunning ? this.sharedBus.now : this.clock.elapsedAt(this.workedCycles);
  }

  /** How a run is cut into calls changes no result. */
  run(limits: Limits): Outcome {
    this.stopRequested = false;
    this.scheduleIsStale = true;
    this.cartridge.forgetGlances();
    try {
      return this.takeTurns(limits);
    } finally {
      this.express.end();
    }
  }

  /**
   * From an observer that is told of a switch to the Z80: it need not be told of the next turns that are like the one
   * just ended. Nothing that it would do for those may matter. Undefined takes the order back, at any time.
   */
  expedite(order: ExpressOrder | undefined): void {
    if (order && !this.io.userPort && !this.io.vic.isFollowed) this.express.start(order);
    else this.express.end();
  }

  /** One instruction of the active processor, or the 6510's entry to an interrupt handler. */
  step(): Outcome {
    return this.run({
      elapsedCycles: Infinity,
      z80TStates: this.z80.tStates + 1,
      cpu6510Cycles: this.cpu6510.cycles + 1,
    });
  }

  /** From an observer: the run returns at the next instruction boundary. */
  stop(): void {
    this.stopRequested = true;
    this.endTurn();
  }

  /** From a chip that the 6510 is accessing: the access lasts until this elapsed cycle, as if RDY were low. */
  holdUntil(cycle: number): void {
    this.reschedule();
    if (!this.z80HasBus) this.cpu6510.stall(Math.max(0, this.clock.workedToReach(cycle) - this.workedCycles));
  }

  pressRestore(): void {
    this.io.pressRestore();
  }

  /** The reset line. RAM keeps its contents and the counts go on. */
  reset(): void {
    this.z80HasBus = this.z80Selected = false;
    this.memory.reset();
    this.io.reset();
    this.z80.reset();
    this.cpu6510.reset();
  }

  saveState(): MachineState {
    return {
      activeProcessor: this.z80Selected ? 'z80' : '6510',
      z80: this.z80.saveState(),
      cpu6510: this.cpu6510.saveState(),
      clock: this.clock.saveState(),
      memory: this.memory.saveState(),
      io: this.io.saveState(),
    };
  }

  loadState(state: MachineState): void {
    this.z80HasBus = this.z80Selected = state.activeProcessor === 'z80';
    this.z80.loadState(state.z80);
    this.cpu6510.loadState(state.cpu6510);
    this.clock.loadState(state.clock);
    this.memory.loadState(state.memory);
    this.io.loadState(state.io);
  }

  /** The Z80 does two T-states in a cycle. */
  private get workedCycles(): number {
    return this.cpu6510.cycles + Math.floor(this.z80.tStates / 2);
  }

  private takeTurns({ elapsedCycles, z80TStates, cpu6510Cycles }: Limits): Outcome {
    const { z80, cpu6510 } = this;
    for (;;) {
      if (this.z80Selected !== this.z80HasBus) this.handOver();
      if (this.stopRequested) return 'stopped';
      if (this.z80HasBus ? z80.halted : cpu6510.jammed) return this.z80HasBus ? 'halted' : 'jammed';
      if (this.scheduleIsStale) this.schedule(elapsedCycles);

      const { tStates } = z80;
      const { cycles } = cpu6510;
      const z80Cycles = Math.floor(tStates / 2);
      if (tStates >= z80TStates || cycles >= cpu6510Cycles || cycles + z80Cycles >= this.endWorked) return 'limit';
      if (this.z80HasBus) {
        const untilTStates = Math.min(z80TStates, 2 * (this.endWorked - cycles));
        this.cartridge.followBanking();
        if (this.express.isOrdered) this.runExpress(Math.min(untilTStates, tStates + 2 * (cpu6510Cycles - cycles)));
        else z80.run(untilTStates);
      } else if (this.io.vic.isFollowed) {
        const mostCycles = Math.min(cpu6510Cycles, this.endWorked - z80Cycles) - cycles;
        this.portQueue.open();
        const elapsed = this.sharedBus.run(this.elapsedCycles, mostCycles);
        if (this.clock.set(this.workedCycles, elapsed)) this.scheduleIsStale = true;
        this.portQueue.close();
      } else {
        cpu6510.irqDueCycle = this.irqWorked - z80Cycles;
        cpu6510.nmiDueCycle = this.nmiWorked - z80Cycles;
        this.portQueue.open();
        cpu6510.run(Math.min(cpu6510Cycles, this.endWorked - z80Cycles));
        this.portQueue.close();
      }
    }
  }

  /** Express turns are paid for from the Z80's slice, which therefore ends before the 6510 could see an interrupt. */
  private runExpress(untilTStates: number): void {
    const { z80, cpu6510, express } = this;
    const { tStates } = z80;
    const quietTStates = 2 * (Math.min(this.irqWorked, this.nmiWorked) - SHORT_BRANCH_CYCLES - cpu6510.cycles);
    const isQuiet = tStates < quietTStates;
    express.allowTurns(isQuiet);
    cpu6510.pause();
    z80.run(Math.min(untilTStates, isQuiet ? quietTStates : Infinity));
    if (!express.takeOpenTurn()) return;
    express.deliver();
    cpu6510.loopEnded();
    this.io.write(SWITCH_PAGE << 8, 1);
    this.z80HasBus = false;
  }

  private handOver(): void {
    this.z80HasBus = this.z80Selected;
    this.express.end();
    this.cartridge.forgetGlances();
    this.observer.switchedTo(this.activeProcessor);
  }

  /** Brings control back to the loop in run() when the current instruction ends. */
  private endTurn(): void {
    if (this.z80HasBus) this.z80.stop();
    else this.cpu6510.stop();
  }

  private reschedule(): void {
    this.scheduleIsStale = true;
    this.endTurn();
  }

  private schedule(endElapsed: number): void {
    const { clock, io } = this;
    this.scheduleIsStale = false;
    this.sharedBus.forget();
    if (io.vic.isFollowed) this.express.end();
    this.endWorked = clock.workedToReach(endElapsed);
    this.irqWorked = clock.workedToReach(io.irqCycle) + INTERRUPT_DELAY_CYCLES;
    this.nmiWorked = clock.workedToReach(io.nmiCycle) + INTERRUPT_DELAY_CYCLES;
  }
}
