// Comparisons with the RAM are made in WebAssembly, as a short run is over before V8 has optimised such a loop.
import { loopsOf } from '../cpu/loops.ts';
import { RAM_BYTES, type SharedRam } from '../cpu/shared-ram.ts';
import { COMPARED_OFFSET, COPY_BYTES, COPY_OFFSET } from './workspace.ts';

/** A machine's one copy of a stretch of its RAM. */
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

/** Finds where the RAM differs from an earlier state of it. All comparers of a machine share what was last loaded. */
export class RamComparer {
  /** Takes and gives the address of a word, or RAM_BYTES if there is no more. */
  readonly nextChange: (address: number) => number;
  private readonly compared: Uint8Array;

  constructor(ram: SharedRam) {
    const now = new Int32Array(ram.buffer, 0, RAM_BYTES / 4);
    const before = new Int32Array(ram.buffer, COMPARED_OFFSET, RAM_BYTES / 4);
    this.compared = new Uint8Array(ram.buffer, COMPARED_OFFSET, RAM_BYTES);
    this.nextChange =
      loopsOf(ram)?.findChange ??
      ((address) => {
        let word = address >> 2;
        while (word < now.length && now[word] === before[word]) word++;
        return word << 2;
      });
  }

  load(bytes: Uint8Array, address: number): void {
    this.compared.set(bytes, address);
  }
}
