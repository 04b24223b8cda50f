import { PEAK } from './envelope.ts';
import { WAVE_TOP } from './oscillator.ts';
import {
  BAND_PASS,
  CUTOFF_HIGH,
  CUTOFF_LOW,
  HIGH_PASS,
  LOW_PASS,
  MODE_VOLUME,
  RESONANCE_ROUTING,
  VOICE_3_OFF,
  VOICE_COUNT,
  VOLUME,
} from './registers.ts';
import type { Voices } from './voices.ts';

/** The data sheet's range, with the capacitors that it recommends. */
const LOWEST_CUTOFF_HERTZ = 30;
const HIGHEST_CUTOFF_HERTZ = 12_000;
const CUTOFF_TOP = 0x7ff;
/** The filter's gain at its cutoff, from no resonance to the most. */
const LOWEST_Q = Math.SQRT1_2;
const HIGHEST_Q = 2.5;
/** The capacitor at the C64's output lets no steady level through. */
const COUPLING_HERTZ = 10;
/** The chip's mixer has a steady level of its own, so writes to the volume are heard. Programs play speech that way. */
const MIXER_OFFSET = 0.5;
const INAUDIBLE = 1e-6;

/**
 * The analogue half of the SID: amplifiers, a two-pole filter and the volume. One voice at its loudest swings from -1
 * to 1. Only exactly rounded arithmetic is used, so every host makes the same samples.
 */
export class Mixer {
  private readonly radiansPerHertz: number;
  private low = 0;
  private band = 0;
  private blocked: number;

  constructor(
    private readonly voices: Voices,
    stepsPerSecond: number,
  ) {
    this.radiansPerHertz = (2 * Math.PI) / stepsPerSecond;
    this.blocked = MIXER_OFFSET * this.volume;
  }

  /** Whether the output is zero, and will be until a register is written. */
  get isSilent(): boolean {
    const left = Math.abs(this.low) + Math.abs(this.band) + Math.abs(MIXER_OFFSET * this.volume - this.blocked);
    return left < INAUDIBLE && this.voices.envelopes.every((envelope) => envelope.isOver);
  }

  /** The output after one more step. */
  step(): number {
    const { voices } = this;
    const { registers } = voices;
    const mode = registers[MODE_VOLUME];
    const routing = registers[RESONANCE_ROUTING];
    let filtered = 0;
    let sum = MIXER_OFFSET;
    for (let voice = 0; voice < VOICE_COUNT; voice++) {
      const { level } = voices.envelopes[voice];
      if (level === 0 || !voices.hasWaveform(voice)) continue;
      const signal = (2 * voices.wave(voice) - WAVE_TOP) * level * (1 / (WAVE_TOP * PEAK));
      if (routing & (1 << voice)) filtered += signal;
      else if (voice < VOICE_COUNT - 1 || (mode & VOICE_3_OFF) === 0) sum += signal;
    }
    if (filtered !== 0 || this.low !== 0 || this.band !== 0) sum += this.filter(filtered);

    const output = sum * this.volume - this.blocked;
    this.blocked += output * COUPLING_HERTZ * this.radiansPerHertz;
    return output;
  }

  private get volume(): number {
    return (this.voices.registers[MODE_VOLUME] & VOLUME) / VOLUME;
  }

  /** Two integrators in a loop give all three responses at once. */
  private filter(input: number): number {
    const { registers } = this.voices;
    const cutoff = ((registers[CUTOFF_HIGH] << 3) | (registers[CUTOFF_LOW] & 7)) / CUTOFF_TOP;
    const rate = (LOWEST_CUTOFF_HERTZ + cutoff * (HIGHEST_CUTOFF_HERTZ - LOWEST_CUTOFF_HERTZ)) * this.radiansPerHertz;
    const q = LOWEST_Q + ((registers[RESONANCE_ROUTING] >> 4) / 15) * (HIGHEST_Q - LOWEST_Q);
    this.low += rate * this.band;
    const high = input - this.low - this.band / q;
    this.band += rate * high;
    if (input === 0 && Math.abs(this.low) + Math.abs(this.band) < INAUDIBLE) this.low = this.band = 0;
    const mode = registers[MODE_VOLUME];
    return (mode & LOW_PASS ? this.low : 0) + (mode & BAND_PASS ? this.band : 0) + (mode & HIGH_PASS ? high : 0);
  }
}
