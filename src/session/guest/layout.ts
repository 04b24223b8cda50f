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

const JUMP = 0xc3;
const BIOS_ENTRIES = 15;
const SERIAL_NUMBER_BYTES = 6;

function hasJumpTable(ram: Uint8Array, address: number): boolean {
  for (let entry = 0; entry < BIOS_ENTRIES; entry++) if (z80Byte(ram, address + 3 * entry) !== JUMP) return false;
  return true;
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
    if (!hasJumpTable(ram, bios) || z80Byte(ram, bdosEntry) !== JUMP) continue;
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
