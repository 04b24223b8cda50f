import type { SidListener, SidState } from '../sid.ts';
import { Mixer } from './mixer.ts';
import { Voices } from './voices.ts';

export const SAMPLES_PER_SECOND = 44_100;

/** The waves have sharp edges, so they are worked out several times a sample and then averaged. */
const STEPS_PER_SAMPLE = 6;
/** Leaves room for three voices at their loudest. */
const SAMPLE_PER_VOICE = 8000;
const LOUDEST_SAMPLE = 0x7fff;
const BLOCK_SAMPLES = 1 << 14;

type Change = { cycle: number; register: number; value: number } | { cycle: number; state: SidState };

/**
 * Turns what a SID is told into 16-bit samples. It plays the changes on voices of its own, and only up to a time that
 * it is given, so a machine that runs ahead and is put back leaves no trace.
 */
export class Recorder implements SidListener {
  private readonly voices = new Voices();
  private readonly mixer: Mixer;
  private readonly cyclesPerStep: number;
  private readonly block = new Int16Array(BLOCK_SAMPLES);
  private readonly changes: Change[] = [];
  private changesPlayed = 0;
  private voicesCycle: number;
  /** Since `startCycle`. */
  private samplesMade = 0;
  /** The last sample's steps, as they count towards the next one. */
  private overlap = 0;

  /** `emit` must be done with the samples when it returns. */
  constructor(
    state: SidState,
    private startCycle: number,
    cyclesPerSecond: number,
    private readonly emit: (samples: Int16Array) => void,
  ) {
    this.voices.loadState(state);
    this.voicesCycle = startCycle;
    this.mixer = new Mixer(this.voices, SAMPLES_PER_SECOND * STEPS_PER_SAMPLE);
    this.cyclesPerStep = cyclesPerSecond / (SAMPLES_PER_SECOND * STEPS_PER_SAMPLE);
  }

  written(register: number, value: number, cycle: number): void {
    this.changes.push({ cycle, register, value });
  }

  restarted(state: SidState, cycle: number): void {
    const { changes } = this;
    changes.length = changes.findLastIndex((change) => change.cycle <= cycle) + 1;
    changes.push({ cycle, state });
    if (cycle >= this.cycleOf(this.samplesMade, 0)) return;
    // Time has gone back past what was recorded, and the recording goes on from there.
    this.startCycle = this.voicesCycle = cycle;
    this.samplesMade = 0;
  }

  /** Makes the samples that end before `cycle`. How a run is cut into calls changes none of them. */
  recordUntil(cycle: number): void {
    const end = this.samplesBefore(cycle);
    while (this.samplesMade < end) {
      const samples = this.block.subarray(0, Math.min(BLOCK_SAMPLES, end - this.samplesMade));
      this.fill(samples);
      this.emit(samples);
    }
    this.changes.splice(0, this.changesPlayed);
    this.changesPlayed = 0;
  }

  private fill(samples: Int16Array): void {
    samples.fill(0);
    for (let index = 0; index < samples.length; ) {
      const silent = this.overlap === 0 && this.mixer.isSilent;
      const quiet = silent ? this.samplesBefore(this.changes[this.changesPlayed]?.cycle ?? Infinity) : 0;
      const skipped = Math.min(quiet - this.samplesMade, samples.length - index);
      if (skipped <= 0) samples[index] = this.nextSample();
      index += Math.max(skipped, 1);
      this.samplesMade += Math.max(skipped, 1);
    }
  }

  /** A triangular window, two samples wide. */
  private nextSample(): number {
    let sum = this.overlap;
    this.overlap = 0;
    for (let step = 1; step <= STEPS_PER_SAMPLE; step++) {
      this.playUntil(this.cycleOf(this.samplesMade, step));
      const level = this.mixer.step();
      sum += level * (STEPS_PER_SAMPLE - step);
      this.overlap += level * step;
    }
    if (Math.abs(this.overlap) < 1 / SAMPLE_PER_VOICE) this.overlap = 0;
    const sample = Math.round((sum * SAMPLE_PER_VOICE) / (STEPS_PER_SAMPLE * STEPS_PER_SAMPLE));
    return Math.max(-LOUDEST_SAMPLE, Math.min(LOUDEST_SAMPLE, sample));
  }

  private playUntil(cycle: number): void {
    const { changes, voices } = this;
    while (this.changesPlayed < changes.length && changes[this.changesPlayed].cycle <= cycle) {
      const change = changes[this.changesPlayed++];
      voices.advance(change.cycle - this.voicesCycle);
      this.voicesCycle = change.cycle;
      if ('state' in change) voices.loadState(change.state);
      else voices.write(change.register, change.value);
    }
    voices.advance(cycle - this.voicesCycle);
    this.voicesCycle = cycle;
  }

  private cycleOf(sample: number, step: number): number {
    return this.startCycle + Math.floor((sample * STEPS_PER_SAMPLE + step) * this.cyclesPerStep);
  }

  private samplesBefore(cycle: number): number {
    return Math.floor((cycle - 1 - this.startCycle) / (this.cyclesPerStep * STEPS_PER_SAMPLE));
  }
}
