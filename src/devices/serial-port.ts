import { type CommodoreBus, DEVICE_NOT_PRESENT, LAST_BYTE, NO_BYTE } from './commodore-bus.ts';

const ATN_OUT = 0x08;
const CLOCK_OUT = 0x10;
const DATA_OUT = 0x20;
const CLOCK_IN = 0x40;
const DATA_IN = 0x80;

/** A bad line hides the bus from the 6510 for up to 43 cycles, so a pulse must outlast that and one polling loop. */
const HALF_BIT_CYCLES = 66;
/** For pulses that the computer awaits in a slower loop, which also watches a timer. */
const LONG_PULSE_CYCLES = 110;
/** A talker that stays silent for this long means that its next byte is the last. */
const EOI_SILENCE_CYCLES = 200;

type Phase =
  | 'idle'
  | 'attention'
  | 'awaitTalker'
  | 'readyForByte'
  | 'acknowledgeEoi'
  | 'awaitFirstBit'
  | 'awaitBit'
  | 'awaitBitEnd'
  | 'acknowledgeAndLeave'
  | 'awaitTurnaround'
  | 'betweenBytes'
  | 'readyToSend'
  | 'awaitEoiAcknowledge'
  | 'awaitEoiAcknowledgeEnd'
  | 'setUpBit'
  | 'showBit'
  | 'awaitByteAcknowledge';

export interface SerialPortState {
  phase: Phase;
  /** When the phase ends by itself, if it does. */
  deadlineCycle: number | null;
  /** The lines that the computer pulls low, as bits of its port. */
  computerPulls: number;
  /** The byte in transit, lowest bit first; when talking, with LAST_BYTE. */
  byte: number;
  bitsDone: number;
}

const AT_REST: SerialPortState = { phase: 'idle', deadlineCycle: null, computerPulls: 0, byte: 0, bitsDone: 0 };

/**
 * The devices' end of the three serial lines. Nothing is ticked: the protocol catches up whenever the computer
 * touches the lines, and how often it looks changes nothing.
 */
export class SerialPort {
  private state: SerialPortState = { ...AT_REST };

  constructor(private readonly bus: CommodoreBus) {}

  /** CIA 2's port A pins: bit 3 is ATN, 4 CLK and 5 DATA; a 1 pulls the line low. */
  drive(portA: number, cycle: number): void {
    this.catchUp(cycle);
    const pulls = portA & (ATN_OUT | CLOCK_OUT | DATA_OUT);
    const changed = pulls ^ this.state.computerPulls;
    this.state.computerPulls = pulls;
    if (changed & ATN_OUT) this.enter(pulls & ATN_OUT ? 'attention' : this.phaseAfterAttention());
    this.settle(cycle);
  }

  /** Bit 6 is CLK and bit 7 DATA; 1 is high. */
  sense(cycle: number): number {
    this.catchUp(cycle);
    const pulls = this.state.computerPulls | this.devicePulls();
    return (pulls & CLOCK_OUT ? 0 : CLOCK_IN) | (pulls & DATA_OUT ? 0 : DATA_IN);
  }

  reset(): void {
    this.loadState(AT_REST);
  }

  saveState(): SerialPortState {
    return { ...this.state };
  }

  loadState(state: SerialPortState): void {
    this.state = { ...state };
  }

  private devicePulls(): number {
    const dataBit = (this.state.byte >> this.state.bitsDone) & 1 ? 0 : DATA_OUT;
    switch (this.state.phase) {
      case 'attention':
      case 'awaitTalker':
      case 'acknowledgeEoi':
      case 'acknowledgeAndLeave':
        return DATA_OUT;
      case 'betweenBytes':
      case 'awaitByteAcknowledge':
        return CLOCK_OUT;
      case 'setUpBit':
        return CLOCK_OUT | dataBit;
      case 'showBit':
        return dataBit;
      default:
        return 0;
    }
  }

  private phaseAfterAttention(): Phase {
    if (this.bus.role === 'none') return 'idle';
    return this.bus.role === 'listener' ? 'awaitTalker' : 'awaitTurnaround';
  }

  private enter(phase: Phase, deadlineCycle: number | null = null): void {
    this.state.phase = phase;
    this.state.deadlineCycle = deadlineCycle;
  }

  /** If the drive is still at work, the phase lasts until it has finished. */
  private staysBusy(cycle: number): boolean {
    const readyCycle = this.bus.pace?.claim(cycle) ?? cycle;
    if (readyCycle > cycle) this.state.deadlineCycle = readyCycle;
    return readyCycle > cycle;
  }

  private catchUp(cycle: number): void {
    for (let due = this.state.deadlineCycle; due !== null && due <= cycle; due = this.state.deadlineCycle) {
      this.timeOut(due);
      this.settle(due);
    }
  }

  /** Follows the computer's lines until the phase holds. */
  private settle(cycle: number): void {
    let before: Phase;
    do {
      before = this.state.phase;
      this.reactAsListener(cycle);
      this.reactAsTalker(cycle);
    } while (this.state.phase !== before);
  }

  private reactAsListener(cycle: number): void {
    const { state } = this;
    const clockLow = (state.computerPulls & CLOCK_OUT) !== 0;
    switch (state.phase) {
      case 'attention':
        if (clockLow) this.enter('awaitTalker');
        break;
      case 'awaitTalker':
        if (!clockLow && !this.staysBusy(cycle)) this.enter('readyForByte', cycle + EOI_SILENCE_CYCLES);
        break;
      case 'readyForByte':
      case 'acknowledgeEoi':
      case 'awaitFirstBit':
        if (!clockLow) break;
        state.byte = 0;
        state.bitsDone = 0;
        this.enter('awaitBit');
        break;
      case 'awaitBit':
        if (clockLow) break;
        if (!(state.computerPulls & DATA_OUT)) state.byte |= 1 << state.bitsDone;
        state.bitsDone++;
        this.enter('awaitBitEnd');
        break;
      case 'awaitBitEnd':
        if (!clockLow) break;
        if (state.bitsDone < 8) this.enter('awaitBit');
        else this.acceptByte(cycle);
        break;
    }
  }

  /** Devices let go of DATA once they hear another's address: that is how the computer learns that one is absent. */
  private acceptByte(cycle: number): void {
    if (this.state.computerPulls & ATN_OUT) this.bus.command(this.state.byte);
    else this.bus.send(this.state.byte);
    if (this.bus.status & DEVICE_NOT_PRESENT) this.enter('acknowledgeAndLeave', cycle + LONG_PULSE_CYCLES);
    else this.enter('awaitTalker');
  }

  private reactAsTalker(cycle: number): void {
    const { state } = this;
    const dataLow = (state.computerPulls & DATA_OUT) !== 0;
    switch (state.phase) {
      case 'awaitTurnaround':
        if (!(state.computerPulls & CLOCK_OUT)) this.enter('betweenBytes', cycle + LONG_PULSE_CYCLES);
        break;
      case 'readyToSend':
        if (dataLow) break;
        if (state.byte & LAST_BYTE) this.enter('awaitEoiAcknowledge');
        else this.enter('setUpBit', cycle + LONG_PULSE_CYCLES);
        break;
      case 'awaitEoiAcknowledge':
        if (dataLow) this.enter('awaitEoiAcknowledgeEnd');
        break;
      case 'awaitEoiAcknowledgeEnd':
        if (!dataLow) this.enter('setUpBit', cycle + LONG_PULSE_CYCLES);
        break;
      case 'awaitByteAcknowledge':
        if (!dataLow) break;
        // Only now is the byte used up: ATN may cut a transfer short.
        this.bus.receive();
        this.enter('betweenBytes', cycle + LONG_PULSE_CYCLES);
        break;
    }
  }

  private timeOut(cycle: number): void {
    const { state } = this;
    switch (state.phase) {
      case 'readyForByte':
        this.enter('acknowledgeEoi', cycle + LONG_PULSE_CYCLES);
        break;
      case 'acknowledgeEoi':
        this.enter('awaitFirstBit');
        break;
      case 'awaitTalker':
        this.enter('awaitTalker');
        break;
      case 'betweenBytes':
        if (this.staysBusy(cycle)) break;
        state.byte = this.bus.peek();
        state.bitsDone = 0;
        this.enter(state.byte === NO_BYTE ? 'idle' : 'readyToSend');
        break;
      case 'setUpBit':
        this.enter('showBit', cycle + HALF_BIT_CYCLES);
        break;
      case 'showBit':
        if (++state.bitsDone < 8) this.enter('setUpBit', cycle + HALF_BIT_CYCLES);
        else this.enter('awaitByteAcknowledge');
        break;
      default:
        this.enter('idle');
    }
  }
}
