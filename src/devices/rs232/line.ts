import type { UserPortDevice, UserPortPins } from '../user-port.ts';
import { ByteQueue } from './byte-queue.ts';
import { PortSettings } from './settings.ts';

const TXD = 0x04;
// Port B
const RXD = 0x01;
const RTS = 0x02;
const DTR = 0x04;
const RING = 0x08;
const CARRIER = 0x10;
const CTS = 0x40;

const END_OF_INPUT = Uint8Array.of(0x1a);
/** Two stop bits and one more, in which a program that has what it wanted can close the port. */
const REST_BITS = 3;
/** A driver may enable the interrupt a few instructions before it can serve it. */
const ANSWER_CYCLES = 100;
/** Sending and receiving at once can make a KERNAL miss a bit, so this end lets the computer finish, for this long. */
const YIELD_BITS = 3000;

interface Frame {
  byte: number;
  startCycle: number;
  bitCycles: number;
  levels: number;
  stopIndex: number;
  /** How often the KERNAL has read the pin since the start. It does so once for each bit; other drivers may not. */
  looks: number | undefined;
  /** Until then its byte is still in the queue, and the frame can be called off. */
  hasBegun: boolean;
  /** The computer has seen the start, as it has stopped waiting for one. */
  isAnswered: boolean;
  /** The KERNAL stopped listening before the stop bit. */
  isCutOff: boolean;
}

/**
 * The far end of an RS-232 line on the user port. It receives on PA2, and sends on PB0, which is also wired to FLAG.
 *
 * The 6510 shifts the bits in its NMI, which cannot run while the Z80 has the bus. So that no byte is lost, this end is
 * more patient than real equipment. It begins a byte only when the computer can take one, holds each bit until the
 * KERNAL has read it, sends a byte again that was not read to its end, and takes a bit from each write to
 * the port.
 */
export class Rs232Line implements UserPortDevice {
  /** When a byte last began to move in either direction. */
  lastTrafficCycle = -Infinity;

  private readonly settings: PortSettings;
  private readonly input = new ByteQueue();
  private inputHasEnded = false;
  private frame: Frame | undefined;
  private freeCycle = 0;
  private controlLevels = 0xff;
  private readySinceCycle: number | undefined;

  private transmitLevel = 1;
  /** Of the frame that the computer is sending; 0 between frames. */
  private bitsTaken = 0;
  private levelsTaken = 0;
  /** Since the last `follow`. */
  private hasFrameBegun = false;
  private sendingSinceCycle: number | undefined;

  constructor(
    ram: Uint8Array,
    private readonly onByte: (byte: number) => void,
  ) {
    this.settings = new PortSettings(ram);
  }

  /** The bytes that have not yet left for the computer. */
  get backlog(): number {
    return this.input.length;
  }

  /** The computer would take a byte, none is there, and it is sending none. */
  get isStarved(): boolean {
    return this.isComputerReady && this.input.length === 0 && !this.settings.isSending;
  }

  /** A byte is about to leave for the computer. */
  get isDelivering(): boolean {
    return this.isComputerReady && this.input.length > 0;
  }

  /** Until the closing ^Z leaves. */
  get hasCarrier(): boolean {
    return !this.inputHasEnded || this.input.length > 0;
  }

  /** Queues bytes for the computer. They leave after the next `follow`. */
  supply(bytes: Uint8Array): void {
    if (!this.inputHasEnded) this.input.add(bytes);
  }

  /** After what is queued comes a ^Z, and with it the carrier goes. */
  endInput(): void {
    this.supply(END_OF_INPUT);
    this.inputHasEnded = true;
  }

  senseB(cycle: number): number {
    this.noteStart(cycle);
    let pulledLow = RING;
    if (!this.hasCarrier) pulledLow |= CARRIER;
    if (!(this.controlLevels & RTS)) pulledLow |= CTS;
    const { frame } = this;
    if (frame?.hasBegun) {
      const indexByTime = Math.floor((cycle - frame.startCycle) / frame.bitCycles);
      const index = Math.min(indexByTime, frame.looks ?? Infinity, frame.stopIndex);
      if (frame.looks !== undefined && this.settings.isReceiving) frame.looks++;
      if (!((frame.levels >> index) & 1)) pulledLow |= RXD;
    }
    return ~pulledLow & 0xff;
  }

  nextFlagFall(afterCycle: number): number {
    if (!this.frame) return Infinity;
    const { startCycle, bitCycles, levels, stopIndex } = this.frame;
    if (startCycle > afterCycle) return startCycle;
    for (let index = Math.floor((afterCycle - startCycle) / bitCycles) + 1; index < stopIndex; index++) {
      if (((levels >> (index - 1)) & 0b11) === 0b01) return startCycle + index * bitCycles;
    }
    return Infinity;
  }

  driveA(levels: number): void {
    const level = levels & TXD ? 1 : 0;
    const falls = level < this.transmitLevel;
    this.transmitLevel = level;
    if (this.bitsTaken === 0) {
      if (!falls) return;
      this.levelsTaken = 0;
      this.hasFrameBegun = true;
    }
    if (this.bitsTaken < this.settings.bitsBeforeStop) {
      this.levelsTaken |= level << this.bitsTaken++;
      return;
    }
    this.bitsTaken = 0;
    // Without a stop bit it was a break, or the port was written for another reason.
    if (level) this.onByte((this.levelsTaken >> 1) & ((1 << this.settings.wordBits) - 1));
  }

  follow(pins: UserPortPins, cycle: number): void {
    this.noteStart(cycle);
    this.noteSending(cycle);
    this.noteReadiness(pins, cycle);
    const { frame } = this;
    if (frame?.hasBegun) {
      frame.isAnswered ||= !pins.awaitsFlag;
      frame.isCutOff ||= (frame.looks ?? Infinity) <= frame.stopIndex && !this.settings.isListening;
      if (!this.isComputerReady || !isOver(frame, cycle)) return;
      if (frame.isCutOff) this.input.putBack(frame.byte);
    }
    this.frame = this.isComputerReady && this.input.length > 0 ? this.planFrame(cycle) : undefined;
  }

  private get isComputerReady(): boolean {
    return this.readySinceCycle !== undefined;
  }

  private noteSending(cycle: number): void {
    if (this.hasFrameBegun) this.lastTrafficCycle = cycle;
    this.hasFrameBegun = false;
    if (this.settings.isSending) {
      if (this.sendingSinceCycle === undefined) this.sendingSinceCycle = this.lastTrafficCycle = cycle;
    } else if (this.sendingSinceCycle !== undefined) {
      this.sendingSinceCycle = undefined;
      // Closing or opening the port cuts a frame short.
      this.bitsTaken = 0;
    }
  }

  private noteReadiness({ outputB, awaitsFlag }: UserPortPins, cycle: number): void {
    const { settings } = this;
    this.controlLevels = outputB;
    // In half duplex, RTS off means that it is this end's turn.
    const isAllowed = (outputB & DTR) !== 0 && ((outputB & RTS) !== 0 || settings.isHalfDuplex);
    const canServe = awaitsFlag && (settings.awaitsStart || !settings.kernalServesNmi);
    if (canServe && isAllowed && !settings.isInputBufferFull) this.readySinceCycle ??= cycle;
    else this.readySinceCycle = undefined;
  }

  private planFrame(cycle: number): Frame {
    const { settings, sendingSinceCycle, readySinceCycle = cycle } = this;
    const { bitCycles } = settings;
    let { freeCycle } = this;
    if (sendingSinceCycle !== undefined) freeCycle = Math.max(freeCycle, sendingSinceCycle) + YIELD_BITS * bitCycles;
    const byte = this.input.peek();
    return {
      byte,
      startCycle: Math.max(cycle + 1, readySinceCycle + ANSWER_CYCLES, freeCycle),
      bitCycles,
      levels: settings.frameOf(byte),
      stopIndex: settings.bitsBeforeStop,
      looks: settings.kernalServesNmi ? 0 : undefined,
      hasBegun: false,
      isAnswered: false,
      isCutOff: false,
    };
  }

  private noteStart(cycle: number): void {
    const { frame } = this;
    if (!frame || frame.hasBegun || frame.startCycle > cycle) return;
    frame.hasBegun = true;
    this.input.drop();
    this.freeCycle = stopCycle(frame) + REST_BITS * frame.bitCycles;
    this.lastTrafficCycle = cycle;
    if (this.settings.missesStartBit) {
      frame.levels >>= 1;
      frame.stopIndex--;
    }
  }
}

function isOver(frame: Frame, cycle: number): boolean {
  return cycle >= stopCycle(frame) && (frame.isAnswered || frame.looks === undefined);
}

function stopCycle({ startCycle, stopIndex, bitCycles }: Frame): number {
  return startCycle + stopIndex * bitCycles;
}
