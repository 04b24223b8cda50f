import { LOOPS_BYTES } from './generated/loops.ts';
import type { SharedRam } from './shared-ram.ts';

export { LOOPS_BYTES };

/** The processors' WebAssembly. Each loop runs until its time is spent or an instruction needs its handler. */
export interface Loops {
  z80(hotCount: number): number;
  mos6510(): number;
  /** Lets the 6510 use the code that the build has translated, and returns 1, if the ROM is the one that it was made of. */
  admitKnownCode(): number;
  // For the machine's ram-copy.ts.
  countChanges(address: number, start: number, end: number): number;
  findChange(address: number): number;
  /** The Z80 calls the function in its one slot with the entry of an address whose only stop is `Stop.entry`. */
  readonly table: WebAssembly.Table;
}

let loopsModule: WebAssembly.Module | undefined;
const instances = new WeakMap<SharedRam, Loops>();

/** Has later machines use a module that was compiled from LOOPS_BYTES elsewhere. */
export function useLoopsModule(module: WebAssembly.Module): void {
  loopsModule = module;
}

/** Undefined where WebAssembly is unavailable. The handlers then run everything. */
export function loopsOf(ram: SharedRam): Loops | undefined {
  const memory = ram.wasmMemory;
  if (memory && !instances.has(ram)) {
    loopsModule ??= new WebAssembly.Module(LOOPS_BYTES);
    instances.set(ram, new WebAssembly.Instance(loopsModule, { host: { memory } }).exports as unknown as Loops);
  }
  return instances.get(ram);
}
