import { CONTROL, FREQUENCY, NOISE, PULSE, PULSE_WIDTH, RING, SAWTOOTH, TEST, TRIANGLE } from './registers.ts';

export interface OscillatorState {
  /** 24 bits. */
  phase: number;
  /** Steps that the noise generator has made, modulo its period. */
  noiseSteps: number;
}

export const WAVE_TOP = 0xfff;

const PHASE_RANGE = 2 ** 24;
const TOP_BIT = PHASE_RANGE / 2;
/** The noise generator steps each time bit 19 of the phase rises. */
const PHASE_PER_NOISE_STEP = 2 ** 20;
const NOISE_PERIOD = 2 ** 23 - 1;

/** A hash stands in for the chip's shift register, so that any step can be had without making those before it. */
function noiseAt(step: number): number {
  const mixed = Math.imul(step + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 24;
}

/** A voice's tone: a phase to which each cycle adds the frequency, and the four waveforms that are made from it. */
export class Oscillator implements OscillatorState {
  phase = 0;
  noiseSteps = 0;
  private frequency = 0;

  /** `registers` are the voice's own seven. */
  constructor(private readonly registers: Uint8Array) {}

  advance(cycles: number): void {
    const added = cycles * this.frequency;
    const sinceNoiseStep = ((this.phase + PHASE_PER_NOISE_STEP / 2) & (PHASE_PER_NOISE_STEP - 1)) + added;
    if (sinceNoiseStep >= PHASE_PER_NOISE_STEP) {
      this.noiseSteps = (this.noiseSteps + Math.floor(sinceNoiseStep / PHASE_PER_NOISE_STEP)) % NOISE_PERIOD;
    }
    this.phase = (this.phase + added) & (PHASE_RANGE - 1);
  }

  /** Until the phase's top bit next rises, which restarts a voice that is synchronised to this one. */
  cyclesUntilRise(): number {
    return Math.ceil((((TOP_BIT - 1 - this.phase) & (PHASE_RANGE - 1)) + 1) / this.frequency);
  }

  /** Twelve bits. Several waveforms at once are ANDed. For ring modulation, `source` turns the triangle over. */
  wave(source: Oscillator): number {
    const { phase, registers } = this;
    const control = registers[CONTROL];
    let level = WAVE_TOP;
    if (control & TRIANGLE) {
      const falls = (control & RING ? phase ^ ~source.phase : phase) & TOP_BIT;
      level &= (falls ? ~phase : phase) >> 11;
    }
    if (control & SAWTOOTH) level &= phase >> 12;
    if (control & PULSE && !(control & TEST) && phase >> 12 < (this.word(PULSE_WIDTH) & WAVE_TOP)) level = 0;
    if (control & NOISE) level &= noiseAt(this.noiseSteps) << 4;
    return level;
  }

  /** Follows a write to any of the voice's registers. */
  follow(): void {
    const isHeld = (this.registers[CONTROL] & TEST) !== 0;
    this.frequency = isHeld ? 0 : this.word(FREQUENCY);
    if (isHeld) this.phase = 0;
  }

  saveState(): OscillatorState {
    return { phase: this.phase, noiseSteps: this.noiseSteps };
  }

  loadState({ phase, noiseSteps }: OscillatorState): void {
    this.phase = phase;
    this.noiseSteps = noiseSteps;
    this.follow();
  }

  private word(register: number): number {
    return this.registers[register] | (this.registers[register + 1] << 8);
  }
}
