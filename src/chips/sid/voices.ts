import { Envelope, type EnvelopeState, SILENT_ENVELOPE } from './envelope.ts';
import { Oscillator, type OscillatorState } from './oscillator.ts';
import { CONTROL, REGISTERS_PER_VOICE, SYNC, VOICE_COUNT, WAVEFORMS, WRITABLE_REGISTERS } from './registers.ts';

/** The oscillator is voice 3's. Without the optional fields, the rest start afresh. */
export interface VoicesState extends OscillatorState {
  registers: Uint8Array;
  /** Of voices 1 and 2. */
  otherOscillators?: OscillatorState[] | undefined;
  envelopes?: EnvelopeState[] | undefined;
}

const AT_REST: OscillatorState = { phase: 0, noiseSteps: 0 };
/** Keeps the sums exact. */
const LONGEST_SPAN = 2 ** 29;

/** Each voice is synchronised to, and ring modulated by, the one before it. */
const sourceOf = (voice: number): number => (voice === 0 ? VOICE_COUNT - 1 : voice - 1);

/** The digital half of the SID: its registers, and three oscillators with their envelopes. */
export class Voices {
  readonly registers = new Uint8Array(WRITABLE_REGISTERS);
  readonly envelopes: Envelope[] = [];
  private readonly oscillators: Oscillator[] = [];

  constructor() {
    for (let voice = 0; voice < VOICE_COUNT; voice++) {
      const own = this.registers.subarray(voice * REGISTERS_PER_VOICE);
      this.oscillators.push(new Oscillator(own));
      this.envelopes.push(new Envelope(own));
    }
  }

  hasWaveform(voice: number): boolean {
    return (this.control(voice) & WAVEFORMS) !== 0;
  }

  /** Twelve bits, if the voice has a waveform. */
  wave(voice: number): number {
    return this.oscillators[voice].wave(this.oscillators[sourceOf(voice)]);
  }

  write(register: number, value: number): void {
    const voice = Math.floor(register / REGISTERS_PER_VOICE);
    const gateWasOpen = voice < VOICE_COUNT && this.envelopes[voice].gateIsOpen;
    this.registers[register] = value;
    if (voice >= VOICE_COUNT) return;
    this.envelopes[voice].follow(gateWasOpen);
    this.oscillators[voice].follow();
  }

  /** In one step, or with synchronised voices in one for each restart. */
  advance(cycles: number): void {
    const { oscillators, envelopes } = this;
    for (let left = cycles; left > 0; ) {
      let span = Math.min(left, LONGEST_SPAN);
      let restarting = 0;
      for (let voice = 0; voice < VOICE_COUNT; voice++) {
        if ((this.control(voice) & SYNC) === 0) continue;
        const untilRise = oscillators[sourceOf(voice)].cyclesUntilRise();
        if (untilRise > span) continue;
        restarting = (untilRise === span ? restarting : 0) | (1 << voice);
        span = untilRise;
      }
      for (let voice = 0; voice < VOICE_COUNT; voice++) {
        oscillators[voice].advance(span);
        envelopes[voice].advance(span);
        if (restarting & (1 << voice)) oscillators[voice].phase = 0;
      }
      left -= span;
    }
  }

  saveState(): VoicesState {
    const [first, second, { phase, noiseSteps }] = this.oscillators.map((oscillator) => oscillator.saveState());
    const envelopes = this.envelopes.map((envelope) => envelope.saveState());
    return { registers: this.registers.slice(), phase, noiseSteps, otherOscillators: [first, second], envelopes };
  }

  loadState(state: VoicesState): void {
    const oscillators = [...(state.otherOscillators ?? [AT_REST, AT_REST]), state];
    this.registers.set(state.registers);
    this.envelopes.forEach((envelope, voice) => {
      this.oscillators[voice].loadState(oscillators[voice]);
      envelope.loadState(state.envelopes?.[voice] ?? { ...SILENT_ENVELOPE, attacking: envelope.gateIsOpen });
    });
  }

  private control(voice: number): number {
    return this.registers[voice * REGISTERS_PER_VOICE + CONTROL];
  }
}
