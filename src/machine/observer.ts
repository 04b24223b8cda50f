import type { ExpressDesk } from './express/desk.ts';

export type Processor = 'z80' | '6510';

export interface MachineObserver {
  /** Spares it the reports that can wait. */
  readonly desk?: ExpressDesk;
  /** Between instructions, before the new processor runs. */
  switchedTo(processor: Processor): void;
  /** Before the instruction at a watched address. */
  z80Reached(address: number): void;
  /** After a JSR or JMP to a watched address. */
  cpu6510Reached(address: number): void;
  /**
   * During a read of CIA 1's ports, when the Z80's registers are not current. If it does not stop the run,
   * the same instruction's next reads may go unreported until the observer is told of a hand-over.
   */
  z80ReadKeyboard(): void;
}

const ignore = (): void => {};
export const NOBODY: MachineObserver = {
  switchedTo: ignore,
  z80Reached: ignore,
  cpu6510Reached: ignore,
  z80ReadKeyboard: ignore,
};
