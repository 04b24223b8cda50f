/** What the 6510 sees beyond RAM and ROM. Inside a call, the processor's `cycles` includes the accessing cycle. */
export interface Mos6510Bus {
  /** For the pages that are ON_BUS, and for the port at $00 and $01. */
  read(address: number): number;
  write(address: number, value: number): void;
  /** The processor is taking the NMI announced in `nmiDueCycle`. */
  acknowledgeNmi(): void;
  /** A JSR or JMP to a watched address has just ended. Registers and `cycles` are current. */
  reachedWatch(address: number): void;
}
