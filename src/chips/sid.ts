import { ENVELOPE_3, OSCILLATOR_3, PADDLE_X, PADDLE_Y, WRITABLE_REGISTERS } from './sid/registers.ts';
import { Voices, type VoicesState } from './sid/voices.ts';

export type SidState = VoicesState;

/** Is told all that changes the sound, with its time. */
export interface SidListener {
  written(register: number, value: number, cycle: number): void;
  /** After a reset or the loading of a state, which may lie in the past. */
  restarted(state: SidState, cycle: number): void;
}

const VOICE_3 = 2;

/**
 * The 6581 as the processors see it: registers to write, and voice 3's wave and envelope to read. It catches up when
 * touched, and makes no samples. A listener can.
 */
export class Sid {
  listener: SidListener | undefined;
  private readonly voices = new Voices();
  private caughtUpCycle = 0;

  constructor(private readonly now: () => number) {}

  /** `register` is 0 to $1F. No read has a side effect. */
  read(register: number): number {
    const { voices } = this;
    this.catchUp();
    if (register === OSCILLATOR_3) return voices.hasWaveform(VOICE_3) ? voices.wave(VOICE_3) >> 4 : 0;
    if (register === ENVELOPE_3) return voices.envelopes[VOICE_3].level;
    return register === PADDLE_X || register === PADDLE_Y ? 0xff : 0;
  }

  write(register: number, value: number): void {
    if (register >= WRITABLE_REGISTERS) return;
    this.catchUp();
    this.voices.write(register, value);
    this.listener?.written(register, value, this.caughtUpCycle);
  }

  reset(): void {
    this.loadState({ registers: new Uint8Array(WRITABLE_REGISTERS), phase: 0, noiseSteps: 0 });
  }

  saveState(): SidState {
    this.catchUp();
    return this.voices.saveState();
  }

  loadState(state: SidState): void {
    this.voices.loadState(state);
    this.caughtUpCycle = this.now();
    this.listener?.restarted(this.voices.saveState(), this.caughtUpCycle);
  }

  private catchUp(): void {
    const now = this.now();
    this.voices.advance(now - this.caughtUpCycle);
    this.caughtUpCycle = now;
  }
}
