export interface SidState {
  registers: Uint8Array;
  /** Voice 3's 24-bit phase. */
  phase: number;
  /** Steps that voice 3's noise generator has made, modulo its period. */
  noiseSteps: number;
}

const REGISTER_COUNT = 0x19;
const FREQUENCY_3 = 0x0e;
const PULSE_WIDTH_3 = 0x10;
const CONTROL_3 = 0x12;
const PADDLE_X = 0x19;
const PADDLE_Y = 0x1a;
const OSCILLATOR_3 = 0x1b;

const TEST = 0x08;
const TRIANGLE = 0x10;
const SAWTOOTH = 0x20;
const PULSE = 0x40;
const NOISE = 0x80;

const PHASE_RANGE = 2 ** 24;
/** The noise generator steps each time bit 19 of the phase rises. */
const PHASE_PER_NOISE_STEP = 2 ** 20;
const NOISE_PERIOD = 2 ** 23 - 1;

const noiseStepsUpTo = (phase: number): number => Math.floor(phase / PHASE_PER_NOISE_STEP + 0.5);

/** A hash stands in for the chip's shift register, so that any step can be had without making those before it. */
function noiseAt(step: number): number {
  const mixed = Math.imul(step + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 24;
}

/** A silent SID. It keeps what is written, and runs oscillator 3, which programs read for random numbers. */
export class Sid {
  private readonly registers = new Uint8Array(REGISTER_COUNT);
  private phase = 0;
  private noiseSteps = 0;
  private caughtUpCycle = 0;

  constructor(private readonly now: () => number) {}

  /** `register` is 0 to $1F. No read has a side effect. */
  read(register: number): number {
    if (register === OSCILLATOR_3) return this.oscillator3();
    return register === PADDLE_X || register === PADDLE_Y ? 0xff : 0;
  }

  write(register: number, value: number): void {
    if (register >= REGISTER_COUNT) return;
    this.catchUp();
    this.registers[register] = value;
    if (this.registers[CONTROL_3] & TEST) this.phase = 0;
  }

  reset(): void {
    this.loadState({ registers: new Uint8Array(REGISTER_COUNT), phase: 0, noiseSteps: 0 });
  }

  saveState(): SidState {
    this.catchUp();
    return { registers: this.registers.slice(), phase: this.phase, noiseSteps: this.noiseSteps };
  }

  loadState(state: SidState): void {
    this.registers.set(state.registers);
    this.phase = state.phase;
    this.noiseSteps = state.noiseSteps;
    this.caughtUpCycle = this.now();
  }

  private word(register: number): number {
    return this.registers[register] | (this.registers[register + 1] << 8);
  }

  private catchUp(): void {
    const now = this.now();
    if ((this.registers[CONTROL_3] & TEST) === 0) {
      const phase = this.phase + (now - this.caughtUpCycle) * this.word(FREQUENCY_3);
      this.noiseSteps = (this.noiseSteps + noiseStepsUpTo(phase) - noiseStepsUpTo(this.phase)) % NOISE_PERIOD;
      this.phase = phase % PHASE_RANGE;
    }
    this.caughtUpCycle = now;
  }

  /** The top eight bits of the waveform. Several waveforms at once are ANDed. */
  private oscillator3(): number {
    this.catchUp();
    const { phase } = this;
    const control = this.registers[CONTROL_3];
    let level = control & (TRIANGLE | SAWTOOTH | PULSE | NOISE) ? 0xff : 0;
    if (control & TRIANGLE) level &= (phase < PHASE_RANGE / 2 ? phase : ~phase) >> 15;
    if (control & SAWTOOTH) level &= phase >> 16;
    if (control & PULSE && !(control & TEST) && phase >> 12 < (this.word(PULSE_WIDTH_3) & 0xfff)) level = 0;
    if (control & NOISE) level &= noiseAt(this.noiseSteps);
    return level;
  }
}
