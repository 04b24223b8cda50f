/** How a chip that catches up when touched learns the time and announces its interrupts. */
export interface ChipWiring {
  /** Cycles since power-on. During an access, the accessing cycle is included. */
  now(): number;
  /** The chip's `interruptCycle` has changed. */
  interruptMoved(): void;
}

/** A saved state holds only finite numbers, so there a time that never comes is null. */
export function saveCycle(cycle: number): number | null {
  return cycle === Infinity ? null : cycle;
}
