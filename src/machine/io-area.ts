import { saveCycle } from '../chips/chip-wiring.ts';
import { Cia, type CiaState } from '../chips/cia.ts';
import { KeyboardMatrix, type KeyboardMatrixState } from '../chips/keyboard-matrix.ts';
import { Sid, type SidState } from '../chips/sid.ts';
import { Vic, type VicState, type VicWiring } from '../chips/vic.ts';
import type { VideoStandard } from '../chips/video-standard.ts';
import { BusPort, type BusPortState } from '../devices/bus-port.ts';
import type { CommodoreBus } from '../devices/commodore-bus.ts';
import { SerialPort, type SerialPortState } from '../devices/serial-port.ts';
import type { UserPortDevice } from '../devices/user-port.ts';
import { BUS_PORT_PAGE, CIA_1_PAGE, CIA_2_PAGE, SWITCH_PAGE } from './addresses.ts';
import { VideoMemory } from './picture/video-memory.ts';
import { COLOUR_RAM_BYTES, MachineSlot, type MachineWorkspace } from './workspace.ts';

export interface IoWiring extends VicWiring {
  /** The cartridge's switch was written. */
  selectProcessor(z80: boolean): void;
  /** An access has let the IRQ line go high. */
  irqReleased?(): void;
}

export interface IoAreaState {
  vic: VicState;
  sid: SidState;
  colourRam: Uint8Array;
  cia1: CiaState;
  cia2: CiaState;
  keyboard: KeyboardMatrixState;
  busPort: BusPortState;
  serialPort: SerialPortState;
  nmiCycle: number | null;
  z80Selected?: boolean | undefined;
}

const SID_PAGE = 0xd4;
const COLOUR_PAGE = 0xd8;

const DEBUG_CART_ADDRESS = 0xd7ff;
const SERIAL_OUTPUTS = 0x3f;
const OPEN_BUS = 0xff;

/** The chips at $D000-$DFFF, and the interrupt lines that they pull. */
export class IoArea {
  readonly vic: Vic;
  readonly videoMemory: VideoMemory;
  readonly sid: Sid;
  readonly cia1: Cia;
  readonly cia2: Cia;
  readonly keyboard: KeyboardMatrix;
  readonly colourRam: Uint8Array;
  /** When the IRQ line went low, or will. */
  irqCycle = Infinity;
  /** When the NMI line fell, or will, without the 6510 having taken it. */
  nmiCycle = Infinity;
  /** Not part of the saved state. After plugging a device in, call followUserPort(). */
  userPort: UserPortDevice | undefined;
  /** Hears writes to $D7FF, where test programs report their result. */
  debugCart: ((value: number) => void) | undefined;
  private z80Selected = false;
  private readonly slots: Int32Array;
  private readonly busPort: BusPort;
  private readonly serialPort: SerialPort;

  constructor(
    standard: VideoStandard,
    private readonly wiring: IoWiring,
    bus: CommodoreBus,
    autostart: boolean,
    { ram, rom, colourRam, slots, keyPorts, heldKeys }: MachineWorkspace,
  ) {
    this.colourRam = colourRam;
    this.slots = slots;
    this.keyboard = new KeyboardMatrix(heldKeys);
    const { now } = wiring;
    const irqWiring = { ...wiring, interruptMoved: () => this.irqSourceMoved() };
    this.busPort = new BusPort(bus, autostart);
    this.serialPort = new SerialPort(bus);
    this.videoMemory = new VideoMemory(ram, rom, colourRam, () => this.cia2.outputA);
    this.vic = new Vic(standard, irqWiring, this.videoMemory);
    this.sid = new Sid(now);
    this.cia1 = new Cia(standard, irqWiring, this.keyboard, keyPorts);
    this.cia2 = new Cia(
      standard,
      { now, interruptMoved: () => this.nmiSourceMoved() },
      {
        senseA: (a) => a & (SERIAL_OUTPUTS | this.serialPort.sense(now())),
        senseB: (_, b) => b & (this.userPort?.senseB(now()) ?? 0xff),
        driveA: (a) => {
          this.serialPort.drive(a, now());
          this.userPort?.driveA(a);
        },
        nextFlagAfter: (cycle) => this.userPort?.nextFlagFall(cycle) ?? Infinity,
      },
    );
  }

  read(address: number): number {
    const page = address >> 8;
    if (page === BUS_PORT_PAGE) return this.busPort.read(address & 0xff);
    if (page === CIA_1_PAGE) return this.cia1.read(address & 0x0f);
    if (page < SID_PAGE) return this.vic.read(address & 0x3f);
    return page === CIA_2_PAGE ? this.cia2.read(address & 0x0f) : this.peek(address);
  }

  /** Reads without side effects. */
  peek(address: number): number {
    const page = address >> 8;
    if (page < SID_PAGE) return this.vic.peek(address & 0x3f);
    if (page < COLOUR_PAGE) return this.sid.read(address & 0x1f);
    if (page < CIA_1_PAGE) return this.colourRam[address & (COLOUR_RAM_BYTES - 1)];
    if (page < SWITCH_PAGE) return (page === CIA_1_PAGE ? this.cia1 : this.cia2).peek(address & 0x0f);
    return page === SWITCH_PAGE ? OPEN_BUS : this.busPort.peek(address & 0xff);
  }

  write(address: number, value: number): void {
    const page = address >> 8;
    if (page === SWITCH_PAGE) this.selectProcessor((value & 1) === 0);
    else if (page === BUS_PORT_PAGE) this.busPort.write(address & 0xff, value);
    else if (page >= CIA_1_PAGE) (page === CIA_1_PAGE ? this.cia1 : this.cia2).write(address & 0x0f, value);
    else if (page >= COLOUR_PAGE) this.colourRam[address & (COLOUR_RAM_BYTES - 1)] = value & 0x0f;
    else if (address === DEBUG_CART_ADDRESS && this.debugCart) this.debugCart(value);
    else if (page >= SID_PAGE) this.sid.write(address & 0x1f, value);
    else this.vic.write(address & 0x3f, value);
    if (page === CIA_1_PAGE) this.followKeyPorts();
    if (this.userPort && page >= CIA_1_PAGE && page <= SWITCH_PAGE) this.followUserPort();
  }

  /** Shows the user port's device its pins, and CIA 2 the device's plans. Call it when those change from outside. */
  followUserPort(): void {
    const { cia2, z80Selected } = this;
    const pins = { outputA: cia2.outputA, outputB: cia2.outputB, awaitsFlag: cia2.awaitsFlag, z80Selected };
    this.userPort?.follow(pins, this.wiring.now());
    cia2.flagMoved();
    this.followKeyPorts();
  }

  /** The key gives a short pulse, which makes no edge while CIA 2 holds the line low. */
  pressRestore(): void {
    const now = this.wiring.now();
    if (this.cia2.interruptCycle > now) this.moveNmi(Math.min(this.nmiCycle, now));
  }

  acknowledgeNmi(): void {
    const { interruptCycle } = this.cia2;
    this.moveNmi(interruptCycle > this.wiring.now() ? interruptCycle : Infinity);
  }

  /** The reset line does not reach the VIC-II. */
  reset(): void {
    this.sid.reset();
    this.cia1.reset();
    this.cia2.reset();
    this.busPort.reset();
    this.serialPort.reset();
    this.moveNmi(Infinity);
    this.z80Selected = false;
    this.followUserPort();
  }

  saveState(): IoAreaState {
    return {
      vic: this.vic.saveState(),
      sid: this.sid.saveState(),
      colourRam: this.colourRam.slice(),
      cia1: this.cia1.saveState(),
      cia2: this.cia2.saveState(),
      keyboard: this.keyboard.saveState(),
      busPort: this.busPort.saveState(),
      serialPort: this.serialPort.saveState(),
      nmiCycle: saveCycle(this.nmiCycle),
      z80Selected: this.z80Selected,
    };
  }

  /** The wiring must already give the time at which the state was saved. */
  loadState(state: IoAreaState): void {
    this.vic.loadState(state.vic);
    this.sid.loadState(state.sid);
    this.colourRam.set(state.colourRam);
    this.cia1.loadState(state.cia1);
    this.cia2.loadState(state.cia2);
    this.keyboard.loadState(state.keyboard);
    this.busPort.loadState(state.busPort);
    this.serialPort.loadState(state.serialPort);
    this.irqCycle = Math.min(this.cia1.interruptCycle, this.vic.interruptCycle);
    this.moveNmi(state.nmiCycle ?? Infinity);
    this.z80Selected = state.z80Selected ?? false;
    this.followKeyPorts();
  }

  private followKeyPorts(): void {
    this.slots[MachineSlot.keyPortsArePlain] = Number(!this.cia1.timerDrivesPort && !this.userPort);
  }

  private selectProcessor(z80: boolean): void {
    this.z80Selected = z80;
    this.wiring.selectProcessor(z80);
  }

  private irqSourceMoved(): void {
    const now = this.wiring.now();
    const wasLow = this.irqCycle <= now;
    this.irqCycle = Math.min(this.cia1.interruptCycle, this.vic.interruptCycle);
    if (wasLow && this.irqCycle > now) this.wiring.irqReleased?.();
    this.wiring.interruptMoved();
  }

  /** The 6510 remembers an edge, even one that came and went while the Z80 had the bus. */
  private nmiSourceMoved(): void {
    if (this.nmiCycle > this.wiring.now()) this.moveNmi(this.cia2.interruptCycle);
  }

  private moveNmi(cycle: number): void {
    this.nmiCycle = cycle;
    this.wiring.interruptMoved();
  }
}
