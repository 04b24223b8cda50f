import { readFileSync } from 'node:fs';
import { InputError } from '../common/errors.ts';
import type { SystemImage } from '../disk/system-disk.ts';
import type { Roms } from './roms.ts';

/** Source, built modules and the bundled command all lie two folders below the package. */
export const FIRMWARE_FOLDER: URL = new URL('../../dist/firmware/', import.meta.url);

/** Labels by module. Those of `ccp`, `bdos` and `bios80` count from the CCP's address. */
export type FirmwareSymbols = Record<'kernal' | 'bios65' | 'ccp' | 'bdos' | 'bios80', Record<string, number>>;

const cache = new Map<string, Uint8Array>();

function firmwareFile(name: string): Uint8Array {
  let bytes = cache.get(name);
  if (bytes) return bytes;
  try {
    const file = readFileSync(new URL(name, FIRMWARE_FOLDER));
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

export function firmwareSymbols(): FirmwareSymbols {
  return JSON.parse(new TextDecoder().decode(firmwareFile('symbols.json')));
}
