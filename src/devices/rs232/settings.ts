const EXPECTS_START_BIT = 0xa9;
const COMMAND = 0x294;
const WORD_END = 0x298;
const BIT_CYCLES = 0x299;
const INPUT_HEAD = 0x29b;
const INPUT_TAIL = 0x29c;
const ACTIVITY = 0x2a1;
const NMI_HANDLER_PAGE = 0x319;
const FIRST_KERNAL_PAGE = 0xe0;

const HAS_PARITY = 0x20;
const PARITY_IS_FIXED = 0x80;
const PARITY_EVEN_OR_SPACE = 0x40;
const HALF_DUPLEX = 0x10;
const SENDING = 0x01;
const RECEIVING = 0x02;
const AWAITING_START = 0x10;
/** 1200 baud, for a program that has not opened device 2. */
const USUAL_BIT_CYCLES = 852;

/** The other end of the line is always set up as the C64 is: it takes that from the KERNAL's documented variables. */
export class PortSettings {
  constructor(private readonly ram: Uint8Array) {}

  get bitCycles(): number {
    const latch = this.ram[BIT_CYCLES] | (this.ram[BIT_CYCLES + 1] << 8);
    return latch === 0 ? USUAL_BIT_CYCLES : latch + 1;
  }

  get wordBits(): number {
    const bits = this.ram[WORD_END] - 1;
    return bits >= 5 && bits <= 8 ? bits : 8;
  }

  /** The start bit, the word and its parity: the place of the stop bit. */
  get bitsBeforeStop(): number {
    return 1 + this.wordBits + (this.ram[COMMAND] & HAS_PARITY ? 1 : 0);
  }

  get isHalfDuplex(): boolean {
    return (this.ram[COMMAND] & HALF_DUPLEX) !== 0;
  }

  get isInputBufferFull(): boolean {
    return ((this.ram[INPUT_HEAD] + 1) & 0xff) === this.ram[INPUT_TAIL];
  }

  get isSending(): boolean {
    return (this.ram[ACTIVITY] & SENDING) !== 0;
  }

  get isReceiving(): boolean {
    return (this.ram[ACTIVITY] & RECEIVING) !== 0;
  }

  /** Commodore's KERNAL enables the interrupt first, and an IRQ can come between that and this. */
  get awaitsStart(): boolean {
    return (this.ram[ACTIVITY] & AWAITING_START) !== 0;
  }

  get isListening(): boolean {
    return (this.ram[ACTIVITY] & (RECEIVING | AWAITING_START)) !== 0;
  }

  /** False if a program has put in a driver of its own. */
  get kernalServesNmi(): boolean {
    return this.ram[NMI_HANDLER_PAGE] >= FIRST_KERNAL_PAGE;
  }

  /** Commodore's KERNAL takes the first start bit after power-on for a bit of the word. */
  get missesStartBit(): boolean {
    return this.ram[EXPECTS_START_BIT] === 0 && this.kernalServesNmi;
  }

  /** The levels of a byte's frame, the start bit lowest. From the stop bit on they are all 1. */
  frameOf(byte: number): number {
    const command = this.ram[COMMAND];
    const { wordBits } = this;
    const word = byte & ((1 << wordBits) - 1);
    let parity = command & PARITY_EVEN_OR_SPACE ? 0 : 1;
    if (!(command & PARITY_IS_FIXED)) for (let rest = word; rest > 0; rest >>= 1) parity ^= rest & 1;
    return (word << 1) | (parity << (1 + wordBits)) | (-1 << this.bitsBeforeStop);
  }
}
