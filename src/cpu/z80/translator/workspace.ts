import { WORKSPACE_OFFSET } from '../../shared-ram.ts';
import type { Register } from '../datapath.ts';
import { FLAG_TABLES } from '../instructions/flags.ts';
import { Slot } from '../slots.ts';
import { type Table, Value } from '../value.ts';

/** Where translated code finds things in memory, and in its locals. */

const TABLE_BYTES = 0x200;
const TABLES_OFFSET = WORKSPACE_OFFSET + 0x100;
/** A word for each region: how often it has been entered from another. */
export const CROSSINGS_OFFSET = WORKSPACE_OFFSET + 0x1000;
export const MOST_REGIONS = 256;
/** A word for each Z80 address: 0, or a region's number and the index of the trace that begins there. */
export const ENTRIES_OFFSET = WORKSPACE_OFFSET + 0x2000;
export const TRACE_INDEX_BITS = 16;

export function slotOffset(name: keyof typeof Slot): number {
  return WORKSPACE_OFFSET + 4 * Slot[name];
}

export function tableOffset(table: Table): number {
  return TABLES_OFFSET + TABLE_BYTES * FLAG_TABLES.indexOf(table);
}

export function fillTables(buffer: ArrayBuffer): void {
  for (const table of FLAG_TABLES) {
    const entries = new Uint8Array(buffer, tableOffset(table), table.size);
    for (let index = 0; index < table.size; index++) entries[index] = table.formula(Value.of(index)).bits;
  }
}

/** The other registers stay in their slots, as the host has too few of its own. */
export const LOCAL_REGISTERS = ['a', 'f', 'bc', 'de', 'hl', 'sp'] as const satisfies Register[];

export const Local = { traceIndex: 0, pc: 1, tStatesLeft: 2, refreshes: 3, firstRegister: 4 } as const;
export const FIRST_TEMPORARY = Local.firstRegister + LOCAL_REGISTERS.length;

export function localOf(register: Register): number | undefined {
  const index = (LOCAL_REGISTERS as readonly Register[]).indexOf(register);
  return index < 0 ? undefined : Local.firstRegister + index;
}
