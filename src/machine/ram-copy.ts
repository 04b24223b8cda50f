import { loopsOf } from '../cpu/loops.ts';
import type { SharedRam } from '../cpu/shared-ram.ts';
import { COPY_BYTES, COPY_OFFSET } from './workspace.ts';

/** A machine's one copy of a stretch of its RAM, kept where WebAssembly can compare the two. */
export class RamCopy {
  private readonly bytes: Uint8Array;
  private readonly countChanges: ((address: number, offset: number, end: number) => number) | undefined;

  constructor(ram: SharedRam) {
    this.bytes = new Uint8Array(ram.buffer, COPY_OFFSET, COPY_BYTES);
    this.countChanges = loopsOf(ram)?.countChanges;
  }

  set(bytes: Uint8Array): void {
    this.bytes.set(bytes);
  }

  /**
   * At least the number of bytes that are not zero in the copy, and that differ in the RAM at `address`. `start` and
   * `end` are offsets from there, in whole words.
   */
  mostChanges(address: number, start: number, end: number): number {
    return this.countChanges ? this.countChanges(address, start, end) : Infinity;
  }
}
