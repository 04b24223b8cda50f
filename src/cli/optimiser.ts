import { setFlagsFromString } from 'node:v8';

const DELAY_MS = 90;

/** A process cannot end while V8 is optimising a function, which for the 6510's loop takes longer than a short run. */
export function delayOptimiser(): void {
  // V8 refuses a code cache that was made under other flags.
  if ('c64cpmWritesCache' in globalThis) return;
  setFlagsFromString('--no-opt');
  setTimeout(() => setFlagsFromString('--opt'), DELAY_MS).unref();
}
