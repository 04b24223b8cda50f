/** Where the guest keeps what the host watches. These are 6510 addresses, unless they say otherwise. */
import { latin1Text } from '../../common/bytes.ts';

export const Z80_OFFSET = 0x1000;

export const MAILBOX_COMMAND = 0x0900;
export const MAILBOX_DATA = 0x0901;
export const MailboxCommand = {
  read: 0,
  write: 1,
  scanKeys: 2,
  screen: 3,
  printerStatus: 4,
  format: 6,
  reset: 255,
} as const;
export const IO_TYPE = 0x0cff;
export const TWO_DRIVES = 0x01;

export const OUTPUT_DEVICE = 0x9a;
export const MESSAGE_MODE = 0x9d;
export const KEYS_BUFFERED = 0xc6;
export const CURSOR_HIDDEN = 0xcc;
export const CHROUT = 0xffd2;
export const GETIN = 0xffe4;

/** Entries of BIOS80's jump table, as offsets from its start. */
export const Bios = {
  warmBoot: 0x03,
  consoleInput: 0x09,
  consoleOutput: 0x0c,
} as const;

export const CCP_BYTES = 0x800;
export const BDOS_BYTES = 0xe00;
export const BIOS_BYTES = 0x600;

export function isWithinBios(z80Address: number, bios: number | undefined): boolean {
  return bios !== undefined && z80Address >= bios && z80Address < bios + BIOS_BYTES;
}

export function z80Byte(ram: Uint8Array, z80Address: number): number {
  return ram[(z80Address + Z80_OFFSET) & 0xffff];
}

export function z80Word(ram: Uint8Array, z80Address: number): number {
  return z80Byte(ram, z80Address) | (z80Byte(ram, z80Address + 1) << 8);
}

export function z80Text(ram: Uint8Array, z80Address: number, length: number): string {
  const start = (z80Address + Z80_OFFSET) & 0xffff;
  const text = latin1Text(ram.subarray(start, start + length));
  return text.length < length ? text + latin1Text(ram.subarray(0, length - text.length)) : text;
}
