// What the 6510's loop works on. It all lies in the RAM's buffer, where WebAssembly can reach it.
import { CODE_MARKS_OFFSET, MOS6510_WORKSPACE_OFFSET, RAM_BYTES, type SharedRam } from '../shared-ram.ts';

/** Indices into `slots`. */
export const Slot = {
  a: 0,
  x: 1,
  y: 2,
  s: 3,
  pc: 4,
  /** The last result: N is bit 7 or 8, Z is a zero low byte. */
  nz: 5,
  // The other flags, each 0 or its bit of the status byte.
  carry: 6,
  overflow: 7,
  decimal: 8,
  irqMask: 9,
  jammed: 10,
  /** Cycles left until the deadline. Counting down keeps the loop's counter a small integer. */
  budget: 11,
  /** 0, or an address on the bus whose reads change nothing and give `latch`, so that the loop needs no call for it. */
  latchAddress: 12,
  latch: 13,
  /** An address on the bus that is read from `queue` up to `readEnd`, or written to it up to `writeEnd`. */
  queueAddress: 14,
  queuePosition: 15,
  readEnd: 16,
  writeEnd: 17,
} as const;

export const NIBBLE_COUNT = 0x400;
export const QUEUE_BYTES = 0x100;
const SMALL_ARRAYS = MOS6510_WORKSPACE_OFFSET + 2 * RAM_BYTES;

/** In bytes. */
export const OFFSETS = {
  ram: 0,
  codeMarks: CODE_MARKS_OFFSET,
  rom: MOS6510_WORKSPACE_OFFSET,
  watches: MOS6510_WORKSPACE_OFFSET + RAM_BYTES,
  slots: SMALL_ARRAYS,
  pages: SMALL_ARRAYS + 0x100,
  nibblePages: SMALL_ARRAYS + 0x300,
  nibbles: SMALL_ARRAYS + 0x400,
  queue: SMALL_ARRAYS + 0x800,
} as const;

export interface Workspace {
  readonly ram: Uint8Array;
  readonly codeMarks: Uint8Array;
  /** 64K, with each ROM at its own address. */
  readonly rom: Uint8Array;
  readonly watches: Uint8Array;
  readonly slots: Int32Array;
  /** The kind of each page, which may change at any time. The first two stay RAM. Entry $100 is PAGE_BUS. */
  readonly pages: Uint8Array;
  /** Non-zero for a PAGE_BUS page that is only `nibbles`, which the loop then reaches without a call. */
  readonly nibblePages: Uint8Array;
  /** RAM that is four bits wide. */
  readonly nibbles: Uint8Array;
  readonly queue: Uint8Array;
}

export function workspaceOf({ buffer, bytes, codeMarks }: SharedRam): Workspace {
  return {
    ram: bytes,
    codeMarks,
    rom: new Uint8Array(buffer, OFFSETS.rom, RAM_BYTES),
    watches: new Uint8Array(buffer, OFFSETS.watches, RAM_BYTES),
    slots: new Int32Array(buffer, OFFSETS.slots, Object.keys(Slot).length),
    pages: new Uint8Array(buffer, OFFSETS.pages, 0x101),
    nibblePages: new Uint8Array(buffer, OFFSETS.nibblePages, 0x100),
    nibbles: new Uint8Array(buffer, OFFSETS.nibbles, NIBBLE_COUNT),
    queue: new Uint8Array(buffer, OFFSETS.queue, QUEUE_BYTES),
  };
}
