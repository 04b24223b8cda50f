/** What is plugged into the user port, as CIA 2 sees it. Cycles are elapsed cycles since power-on. */
export interface UserPortDevice {
  /** The levels that it leaves on port B's pins, with 1 for a pin that it does not pull low. */
  senseB(cycle: number): number;
  /** The first falling edge on FLAG after the cycle, or Infinity if none is planned. */
  nextFlagFall(afterCycle: number): number;
  /** Port A was written, perhaps with the levels that it had. */
  driveA(levels: number): void;
  /** Comes after each write to either CIA or to the cartridge's switch. */
  follow(pins: UserPortPins, cycle: number): void;
}

export interface UserPortPins {
  /** The levels that CIA 2 drives, with inputs pulled high. */
  readonly outputA: number;
  readonly outputB: number;
  /** An edge on FLAG would interrupt. */
  readonly awaitsFlag: boolean;
  /** The cartridge's switch gives the bus to the Z80, which takes no interrupts. */
  readonly z80Selected: boolean;
}
