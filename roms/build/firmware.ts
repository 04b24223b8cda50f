import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { D64 } from '../../src/disk/d64.ts';
import { FileSystem } from '../../src/disk/file-system.ts';
import { formatCpmDisk, installSystem, type SystemImage } from '../../src/disk/system-disk.ts';
import { FIRMWARE_FOLDER, type FirmwareSymbols } from '../../src/host/firmware.ts';
import { toCpmFile } from '../../src/host/text.ts';
import { assembleFile, assembleRelocatable } from '../assembler/assemble.ts';
import { buildCharacterRom } from '../kernal/characters.ts';
import { EXTRA_PROGRAMS, PROGRAMS, TEXTS } from './disk-files.ts';

const MEMORY_K = 48;

function source(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}

function systemModule(name: string): string {
  return source(`cpm/${name}/main.asm`);
}

function refuse(message: string): never {
  throw new Error(message);
}

function buildSystemDisk(system: SystemImage): Uint8Array {
  const disk = D64.blank();
  formatCpmDisk(disk);
  installSystem(disk, system, MEMORY_K);
  const files = new FileSystem(disk);
  for (const [name, path] of Object.entries(PROGRAMS)) files.write(name, assembleFile(source(path)).bytes);
  for (const [name, path] of Object.entries(TEXTS))
    files.write(name, toCpmFile(name, readFileSync(source(path)), 'text', refuse));
  return disk.bytes;
}

/** Assembles everything under roms/ into the folder that the product reads. */
export function buildFirmware(): void {
  const kernal = assembleFile(source('kernal/main.asm'));
  const bios65 = assembleFile(systemModule('bios65'));
  const system: SystemImage = {
    boot65: assembleFile(systemModule('boot65')).bytes,
    bios65: bios65.bytes,
    relocatable: assembleRelocatable(['boot80', 'ccp', 'bdos', 'bios80'].map(systemModule)),
  };
  const labelsOf = (name: string): Record<string, number> => assembleFile(systemModule(name), { ORIGIN: 0 }).labels;
  const symbols: FirmwareSymbols = {
    kernal: kernal.labels,
    bios65: bios65.labels,
    ccp: labelsOf('ccp'),
    bdos: labelsOf('bdos'),
    bios80: labelsOf('bios80'),
  };
  const files = {
    'kernal.bin': kernal.bytes,
    'characters.bin': buildCharacterRom(),
    'boot65.prg': system.boot65,
    'bios65.bin': system.bios65,
    'system.rel': system.relocatable,
    'system.d64': buildSystemDisk(system),
    ...Object.fromEntries(
      Object.entries(EXTRA_PROGRAMS).map(([name, path]) => [name.toLowerCase(), assembleFile(source(path)).bytes]),
    ),
    'symbols.json': JSON.stringify(symbols),
  };
  mkdirSync(FIRMWARE_FOLDER, { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(new URL(name, FIRMWARE_FOLDER), content);
}
