// Where WebAssembly code finds things in memory.
import { RAM_BYTES, WORKSPACE_OFFSET } from '../shared-ram.ts';
import type { Table } from '../value.ts';
import { FLAG_TABLES } from './instructions/flags.ts';
import { Slot } from './slots.ts';

export const TABLE_BYTES = 0x200;
export const TABLES_OFFSET = WORKSPACE_OFFSET + 0x100;
/** A word for each opcode, while branches are counted. */
export const CONDITIONS_OFFSET = WORKSPACE_OFFSET + 0xc00;
/** A word for each region: how often it has been entered from another. */
export const CROSSINGS_OFFSET = WORKSPACE_OFFSET + 0x1000;
export const MOST_REGIONS = 256;
/** A word for each Z80 address: 0, or a region's number and the index of the trace that begins there. */
export const ENTRIES_OFFSET = WORKSPACE_OFFSET + 0x2000;
export const TRACE_INDEX_BITS = 16;
/** A word for each Z80 address: how often it has been interpreted. */
export const HEAT_OFFSET = ENTRIES_OFFSET + 4 * RAM_BYTES;
/** A byte for each Z80 address. */
export const WATCHES_OFFSET = HEAT_OFFSET + 4 * RAM_BYTES;
/** A byte for each place in RAM. */
export const STOPS_OFFSET = WATCHES_OFFSET + RAM_BYTES;
/** A word for each Z80 address. */
export const TAKEN_OFFSET = STOPS_OFFSET + RAM_BYTES;

export function slotOffset(name: keyof typeof Slot): number {
  return WORKSPACE_OFFSET + 4 * Slot[name];
}

export function tableOffset(table: Table): number {
  return TABLES_OFFSET + TABLE_BYTES * FLAG_TABLES.indexOf(table);
}
