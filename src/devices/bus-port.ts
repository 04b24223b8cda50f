import type { CommodoreBus } from './commodore-bus.ts';

export const DATA = 0;
const COMMAND = 1;
export const STATUS = 2;
const OPTIONS = 3;
const REGISTER_MASK = 3;

export interface BusPortState {
  autostartPending: boolean;
}

/** The byte-wide way onto the Commodore bus, at $DF00. Its four registers repeat through the page. */
export class BusPort {
  /** Cleared once read, so that a software reset stops at READY instead of booting again. */
  private autostartPending: boolean;

  constructor(
    private readonly bus: CommodoreBus,
    private readonly autostart: boolean,
  ) {
    this.autostartPending = autostart;
  }

  read(register: number): number {
    if ((register & REGISTER_MASK) === DATA) return this.bus.receive();
    const value = this.peek(register);
    if ((register & REGISTER_MASK) === OPTIONS) this.autostartPending = false;
    return value;
  }

  /** Reads without side effects. */
  peek(register: number): number {
    switch (register & REGISTER_MASK) {
      case DATA:
        return this.bus.peek() & 0xff;
      case STATUS:
        return this.bus.status;
      case OPTIONS:
        return this.autostartPending ? 1 : 0;
      default:
        return 0;
    }
  }

  write(register: number, value: number): void {
    if ((register & REGISTER_MASK) === DATA) this.bus.send(value);
    else if ((register & REGISTER_MASK) === COMMAND) this.command(value);
  }

  reset(): void {
    this.autostartPending = this.autostart;
  }

  saveState(): BusPortState {
    return { autostartPending: this.autostartPending };
  }

  loadState(state: BusPortState): void {
    this.autostartPending = state.autostartPending;
  }

  /** Every transfer ends with a command, so the time of its bytes is spent there too. */
  private command(value: number): void {
    const { bus } = this;
    const { pace } = bus;
    pace?.claim(pace.computer.elapsedCycles);
    bus.command(value);
    pace?.computer.holdUntil(pace.readyCycle);
  }
}
