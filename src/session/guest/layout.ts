import { BDOS_BYTES, BIOS_BYTES, Bios, CCP_BYTES, z80Byte, z80Word } from './addresses.ts';

/** Where a loaded CP/M lies, in Z80 addresses. */
export interface Layout {
  ccp: number;
  bdosEntry: number;
  bios: number;
  /** The BIOS's own routines, which programs may reach although the jump table has been patched. */
  warmBoot: number;
  consoleInput: number;
  consoleOutput: number;
  errorHandlers: number[];
}

export const JUMP = 0xc3;
export const BIOS_ENTRIES = 15;
const SERIAL_NUMBER_BYTES = 6;

/** The entries that page zero leads to. */
export interface Gate {
  bdosEntry: number;
  bios: number;
}

const GATE: Gate = { bdosEntry: 0xbe06, bios: 0xbf00 };
const GATED_BIOS = 0xea00;

export function isJump(ram: Uint8Array, address: number): boolean {
  return z80Byte(ram, address) === JUMP;
}

/** How many entries of a BIOS's table are jumps. */
export function countJumps(ram: Uint8Array, table: number): number {
  let jumps = 0;
  for (let entry = 0; entry < BIOS_ENTRIES; entry++) if (isJump(ram, table + 3 * entry)) jumps++;
  return jumps;
}

export function bdosStart({ bdosEntry }: Layout): number {
  return bdosEntry - SERIAL_NUMBER_BYTES;
}

/** In our 52K system, programs call and patch copies of the entries below the chips, and the real ones lead there. */
export function gateOf(ram: Uint8Array, { bios }: Layout): Gate | undefined {
  return bios === GATED_BIOS && jumpTarget(ram, bios) === GATE.bios ? GATE : undefined;
}

export function jumpTarget(ram: Uint8Array, jump: number): number {
  return z80Word(ram, jump + 1);
}

export function errorHandlersOf(ram: Uint8Array, bdosEntry: number): number[] {
  return [3, 5, 7, 9].map((offset) => z80Word(ram, bdosEntry + offset));
}

/** The system whose BIOS holds `address`, if there is one. */
export function findLayout(ram: Uint8Array, address: number): Layout | undefined {
  const lowest = Math.max(address - BIOS_BYTES + 1, CCP_BYTES + BDOS_BYTES);
  for (let bios = address & 0xff00; bios >= lowest; bios -= 0x100) {
    const bdosEntry = bios - BDOS_BYTES + SERIAL_NUMBER_BYTES;
    if (countJumps(ram, bios) < BIOS_ENTRIES || !isJump(ram, bdosEntry)) continue;
    return {
      ccp: bios - BDOS_BYTES - CCP_BYTES,
      bdosEntry,
      bios,
      warmBoot: jumpTarget(ram, bios + Bios.warmBoot),
      consoleInput: jumpTarget(ram, bios + Bios.consoleInput),
      consoleOutput: jumpTarget(ram, bios + Bios.consoleOutput),
      errorHandlers: errorHandlersOf(ram, bdosEntry),
    };
  }
  return undefined;
}
