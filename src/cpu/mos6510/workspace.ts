// What the 6510 works on. It all lies in the RAM's buffer, where WebAssembly can reach it.
import { MOS6510_WORKSPACE_OFFSET, RAM_BYTES, type SharedRam } from '../shared-ram.ts';
import { MAP_BYTES } from './address-map.ts';
import type { Register } from './datapath.ts';

/** Indices into `slots`. */
export const Slot = {
  a: 0,
  x: 1,
  y: 2,
  s: 3,
  pc: 4,
  nz: 5,
  carry: 6,
  overflow: 7,
  decimal: 8,
  irqMask: 9,
  irqWaits: 10,
  maskLags: 11,
  /** The budget that was left when `maskLags` was last set. */
  maskLagBudget: 12,
  /** Cycles left until the deadline. Counting down keeps the loop's counter a small integer. */
  budget: 13,
  /** Where in `maps` the current one begins. */
  map: 14,
  // See generator/polling.ts.
  /** Budget that an access to the bus has taken away, to end the loop. */
  unspent: 15,
  maskLagTime: 16,
  noPollTime: 17,
} as const satisfies Record<Register, number> & Record<string, number>;

const MAP_COUNT = 8;

/** In bytes. */
export const OFFSETS = {
  watches: MOS6510_WORKSPACE_OFFSET,
  /** A byte for each address, which is not zero where translated code begins. */
  entries: MOS6510_WORKSPACE_OFFSET + RAM_BYTES,
  slots: MOS6510_WORKSPACE_OFFSET + 2 * RAM_BYTES,
  maps: MOS6510_WORKSPACE_OFFSET + 2 * RAM_BYTES + 0x100,
} as const;

export interface Mos6510Workspace {
  readonly watches: Uint8Array;
  readonly slots: Int32Array;
  readonly maps: Int8Array;
}

export function workspaceOf({ buffer }: SharedRam): Mos6510Workspace {
  return {
    watches: new Uint8Array(buffer, OFFSETS.watches, RAM_BYTES),
    slots: new Int32Array(buffer, OFFSETS.slots, Object.keys(Slot).length),
    maps: new Int8Array(buffer, OFFSETS.maps, MAP_COUNT * MAP_BYTES),
  };
}
