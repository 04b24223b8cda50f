import type { Z80 } from '../../cpu/z80/z80.ts';

export interface WaitClockState {
  waitedTStates: number;
  waitingSinceTStates: number | null;
}

/** Keeps the time that the Z80 spends waiting for keys out of its work. */
export class WaitClock {
  private state: WaitClockState = { waitedTStates: 0, waitingSinceTStates: null };

  constructor(private readonly z80: Z80) {}

  get busyTStates(): number {
    return (this.state.waitingSinceTStates ?? this.z80.tStates) - this.state.waitedTStates;
  }

  get isRunning(): boolean {
    return this.state.waitingSinceTStates !== null;
  }

  start(sinceTStates: number): void {
    this.state.waitingSinceTStates ??= sinceTStates;
  }

  stop(): void {
    const { waitingSinceTStates } = this.state;
    if (waitingSinceTStates === null) return;
    this.add(this.z80.tStates - waitingSinceTStates);
    this.state.waitingSinceTStates = null;
  }

  add(tStates: number): void {
    this.state.waitedTStates += tStates;
  }

  saveState(): WaitClockState {
    return { ...this.state };
  }

  loadState(state: WaitClockState): void {
    this.state = { ...state };
  }
}
