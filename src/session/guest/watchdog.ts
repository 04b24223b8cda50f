import { InputError } from '../../common/errors.ts';
import { RunError, Status } from '../../common/run-error.ts';
import type { Machine } from '../../machine/machine.ts';

export interface WatchdogState {
  /** From power-on until the CCP's first BDOS call, unless the user wants the READY prompt. */
  booting: boolean;
  giveUpAtCycles: number | null;
}

/** Gives up on a boot or a disk transfer that does not end. Commodore's code would retry for ever. */
export class Watchdog {
  patienceSeconds = 120;
  private state: WatchdogState = { booting: false, giveUpAtCycles: null };

  constructor(
    private readonly machine: Machine,
    /** The disk in drive A, for messages. */
    private readonly bootDisk: () => string,
  ) {}

  get booting(): boolean {
    return this.state.booting;
  }

  get giveUpAtCycles(): number {
    return this.state.giveUpAtCycles ?? Infinity;
  }

  poweredOn(bootsCpm: boolean): void {
    this.state = { booting: bootsCpm, giveUpAtCycles: null };
    if (bootsCpm) this.start();
  }

  booted(): void {
    this.state.booting = false;
  }

  /** A boot or a transfer begins. */
  start(startCycles: number = this.machine.elapsedCycles): void {
    this.state.giveUpAtCycles = startCycles + this.patienceSeconds * this.machine.cyclesPerSecond;
  }

  stop(): void {
    this.state.giveUpAtCycles = null;
  }

  /** What to throw when the machine cannot go on. During a boot it is the fault of the user's disk. */
  errorFor(cause: string): Error {
    if (!this.state.booting) return new RunError(Status.machineStopped, cause);
    return new InputError(`${this.bootDisk()} does not boot: ${cause}`);
  }

  saveState(): WatchdogState {
    return { ...this.state };
  }

  loadState(state: WatchdogState): void {
    this.state = { ...state };
  }
}
