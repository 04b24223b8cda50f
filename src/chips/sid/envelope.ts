import { ATTACK_DECAY, CONTROL, GATE, SUSTAIN_RELEASE } from './registers.ts';

export interface EnvelopeState {
  /** 0 to 255. */
  level: number;
  /** The gate has opened, and the level has not reached its peak since. */
  attacking: boolean;
  /** Cycles spent at this level while on the way to another. */
  waited: number;
}

export const PEAK = 0xff;
export const SILENT_ENVELOPE: EnvelopeState = { level: 0, attacking: false, waited: 0 };

/** The data sheet's times for a whole attack, with a clock of 1 MHz. A whole fall takes three times as long. */
const ATTACK_MILLISECONDS = [2, 8, 16, 24, 38, 56, 68, 80, 100, 250, 500, 800, 1000, 3000, 5000, 8000];

const cyclesPerStep = (rate: number): number => Math.round((ATTACK_MILLISECONDS[rate] * 1000) / PEAK);
/** A fall slows as the level sinks, much as an exponential would. Over all levels this averages three. */
const slowness = (level: number): number => Math.max(1, Math.round(176 / (level + 3)));

/** A voice's loudness: attack, decay, sustain and release, one level at a time. */
export class Envelope implements EnvelopeState {
  level = 0;
  attacking = false;
  waited = 0;
  /** How long this level lasts; Infinity once the envelope rests. */
  private stepCycles = Infinity;

  /** `registers` are the voice's own seven. */
  constructor(private readonly registers: Uint8Array) {}

  get isOver(): boolean {
    return this.level === 0 && !this.attacking;
  }

  advance(cycles: number): void {
    this.waited += cycles;
    while (this.waited >= this.stepCycles) {
      this.waited -= this.stepCycles;
      this.level += this.attacking ? 1 : -1;
      this.plan();
    }
    if (this.stepCycles === Infinity) this.waited = 0;
  }

  /** Follows a write to any of the voice's registers. */
  follow(gateWasOpen: boolean): void {
    if (this.gateIsOpen !== gateWasOpen) {
      this.attacking = this.gateIsOpen;
      this.waited = 0;
    }
    this.plan();
    this.waited = Math.min(this.waited, this.stepCycles - 1);
  }

  saveState(): EnvelopeState {
    return { level: this.level, attacking: this.attacking, waited: this.waited };
  }

  loadState({ level, attacking, waited }: EnvelopeState): void {
    this.level = level;
    this.attacking = attacking;
    this.waited = waited;
    this.plan();
  }

  get gateIsOpen(): boolean {
    return (this.registers[CONTROL] & GATE) !== 0;
  }

  private plan(): void {
    const { registers, level, gateIsOpen } = this;
    if (level === PEAK) this.attacking = false;
    const restingLevel = gateIsOpen ? (registers[SUSTAIN_RELEASE] >> 4) * 0x11 : 0;
    const fallRate = registers[gateIsOpen ? ATTACK_DECAY : SUSTAIN_RELEASE] & 0x0f;
    if (this.attacking) this.stepCycles = cyclesPerStep(registers[ATTACK_DECAY] >> 4);
    else this.stepCycles = level <= restingLevel ? Infinity : cyclesPerStep(fallRate) * slowness(level);
  }
}
