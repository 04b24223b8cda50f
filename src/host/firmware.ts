import { InputError } from '../common/errors.ts';
import type { SystemImage } from '../disk/system-disk.ts';
import { readFirmwareFile } from './firmware-files.ts';
import type { Roms } from './roms.ts';

export { FIRMWARE_FOLDER } from './firmware-files.ts';

/** Labels by module. Those of `ccp`, `bdos` and `bios80` count from the CCP's address. */
export type FirmwareSymbols = Record<'kernal' | 'bios65' | 'ccp' | 'bdos' | 'bios80', Record<string, number>>;

const cache = new Map<string, Uint8Array>();

function firmwareFile(name: string): Uint8Array {
  let bytes = cache.get(name);
  if (bytes) return bytes;
  try {
    const file = readFirmwareFile(name);
    bytes = new Uint8Array(file.buffer, file.byteOffset, file.length);
  } catch (cause) {
    throw new InputError(`the firmware's ${name} is missing: run "npm run build"`, { cause });
  }
  cache.set(name, bytes);
  return bytes;
}

export function bundledRoms(): Roms {
  return { kernal: firmwareFile('kernal.bin'), basic: undefined, characters: firmwareFile('characters.bin') };
}

export function systemImage(): SystemImage {
  return {
    boot65: firmwareFile('boot65.prg'),
    bios65: firmwareFile('bios65.bin'),
    relocatable: firmwareFile('system.rel'),
  };
}

/** A copy of the bundled 48K system disk. */
export function systemDiskBytes(): Uint8Array {
  return firmwareFile('system.d64').slice();
}

/** Bundled programs that are not on the default disk. */
export const EXTRA_PROGRAM_NAMES: readonly string[] = ['RECEIVE.COM'];

export function extraProgram(name: string): Uint8Array {
  return firmwareFile(name.toLowerCase()).slice();
}

export function firmwareSymbols(): FirmwareSymbols {
  return JSON.parse(new TextDecoder().decode(firmwareFile('symbols.json')));
}
