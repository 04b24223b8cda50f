import type { KeyboardMatrix } from '../chips/keyboard-matrix.ts';
import { VIDEO_STANDARDS } from '../chips/video-standard.ts';
import { PORT_BYTES } from '../cpu/mos6510/address-map.ts';
import { Mos6510, type Mos6510State } from '../cpu/mos6510/mos6510.ts';
import { SharedRam } from '../cpu/shared-ram.ts';
import type { Z80 } from '../cpu/z80/z80.ts';
import type { CommodoreBus } from '../devices/commodore-bus.ts';
import { SWITCH_PAGE } from './addresses.ts';
import { Cartridge, type CartridgeKind, type Engine } from './cartridge.ts';
import { Clock, type ClockState } from './clock.ts';
import type { ExpressDesk } from './express/desk.ts';
import { Express } from './express/express.ts';
import { FAR_OFF } from './express/workspace.ts';
import { IoArea, type IoAreaState, type IoWiring } from './io-area.ts';
import { type MachineRoms, Memory, type MemoryState } from './memory.ts';
import { type MachineObserver, NOBODY, type Processor } from './observer.ts';
import { PortQueue } from './port-queue.ts';
import { Schedule } from './schedule.ts';
import { SharedBus } from './shared-bus.ts';
import { machineWorkspaceOf } from './workspace.ts';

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

export interface MachineState {
  activeProcessor: Processor;
  z80: ReturnType<Z80['saveState']>;
  cpu6510: Mos6510State;
  clock: ClockState;
  memory: MemoryState;
  io: IoAreaState;
}

/** A debugger's steps are not worth an order. */
const SHORTEST_EXPRESS_T_STATES = 64;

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
  private readonly schedule: Schedule;
  private readonly cartridge: Cartridge;
  private readonly portQueue: PortQueue;
  private readonly express: Express;
  private readonly sharedBus: SharedBus;
  private z80HasBus = false;
  /** The cartridge's switch, which takes effect when the instruction that wrote it ends. */
  private z80Selected = false;
  private stopRequested = false;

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
    this.schedule = new Schedule(this.clock, io);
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
        this.express.renew();
      },
      readKeyboard: () => {
        this.express.deliver();
        this.observer.z80ReadKeyboard();
        this.express.renew();
      },
      usesChip: () => this.express.end(),
      serve: () => this.express.serveBus(),
    });
    this.z80 = this.cartridge.z80;
    this.express = new Express(ram.buffer, {
      z80: this.z80,
      cpu6510: this.cpu6510,
      clock: this.clock,
      schedule: this.schedule,
      io,
      portQueue,
      turnLeftOpen: () => {
        io.write(SWITCH_PAGE << 8, 1);
        this.z80HasBus = false;
      },
    });
    this.sharedBus = new SharedBus(standard, this.clock, this.cpu6510, memory, io);
    this.reset();
  }

  get activeProcessor(): Processor {
    return this.z80HasBus && !this.express.isInTurn ? 'z80' : '6510';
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
    this.schedule.isStale = true;
    this.cartridge.forgetGlances();
    return this.takeTurns(limits);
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
    this.express.stop();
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
    const { z80, cpu6510, schedule } = this;
    for (;;) {
      if (this.z80Selected !== this.z80HasBus) this.handOver();
      if (this.stopRequested) return 'stopped';
      if (this.z80HasBus ? z80.halted : cpu6510.jammed) return this.z80HasBus ? 'halted' : 'jammed';
      if (schedule.isStale) {
        schedule.update(elapsedCycles);
        this.sharedBus.forget();
      }

      const { tStates } = z80;
      const { cycles } = cpu6510;
      const z80Cycles = Math.floor(tStates / 2);
      if (tStates >= z80TStates || cycles >= cpu6510Cycles || cycles + z80Cycles >= schedule.endWorked) return 'limit';
      if (this.z80HasBus) {
        const untilTStates = Math.min(z80TStates, 2 * (schedule.endWorked - cycles));
        this.cartridge.followBanking();
        const { desk } = this.observer;
        const expressTStates = Math.min(untilTStates - tStates, 2 * (cpu6510Cycles - cycles), FAR_OFF);
        if (!desk || expressTStates < SHORTEST_EXPRESS_T_STATES) z80.run(untilTStates);
        else this.runExpress(desk, tStates + expressTStates, cpu6510Cycles);
      } else if (this.io.vic.isFollowed) {
        const mostCycles = Math.min(cpu6510Cycles, schedule.endWorked - z80Cycles) - cycles;
        this.portQueue.open();
        const elapsed = this.sharedBus.run(this.elapsedCycles, mostCycles);
        if (this.clock.set(this.workedCycles, elapsed)) this.schedule.isStale = true;
        this.portQueue.close();
      } else {
        cpu6510.irqDueCycle = schedule.irqWorked - z80Cycles;
        cpu6510.nmiDueCycle = schedule.nmiWorked - z80Cycles;
        this.portQueue.open();
        cpu6510.run(Math.min(cpu6510Cycles, schedule.endWorked - z80Cycles));
        this.portQueue.close();
      }
    }
  }

  private runExpress(desk: ExpressDesk, untilTStates: number, cpu6510Limit: number): void {
    const { z80, cpu6510 } = this;
    const { tStates } = z80;
    const { cycles } = cpu6510;
    this.express.begin(desk, cpu6510Limit);
    try {
      z80.run(untilTStates);
      // Between close turns, translated code is over as soon as it has been entered.
      z80.discount(Math.min(z80.tStates - tStates, 2 * (cpu6510.cycles - cycles)));
    } finally {
      this.express.end();
    }
  }

  private handOver(): void {
    this.z80HasBus = this.z80Selected;
    this.cartridge.forgetGlances();
    this.observer.switchedTo(this.activeProcessor);
  }

  /** Brings control back to the loop in run() when the current instruction ends. */
  private endTurn(): void {
    if (this.z80HasBus) this.z80.stop();
    else this.cpu6510.stop();
  }

  private reschedule(): void {
    this.schedule.isStale = true;
    this.endTurn();
  }
}
