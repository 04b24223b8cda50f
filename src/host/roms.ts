import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import { readHostFile } from './files.ts';

export interface Roms {
  kernal: Uint8Array;
  basic: Uint8Array | undefined;
  characters: Uint8Array;
}

interface RomKind {
  title: string;
  /** VICE's old name. Its new ones add a part number. */
  stem: string;
  usualPart: string;
  bytes: number;
}

const KERNAL: RomKind = { title: 'KERNAL', stem: 'kernal', usualPart: '901227-03', bytes: 8192 };
const BASIC: RomKind = { title: 'BASIC', stem: 'basic', usualPart: '901226-01', bytes: 8192 };
const CHARACTERS: RomKind = { title: 'character', stem: 'chargen', usualPart: '901225-01', bytes: 4096 };
const MAX_READ_BYTES = 1 << 20;

function readRom(folder: string, names: string[], { title, stem, usualPart, bytes }: RomKind): Uint8Array {
  const patterns = [`${stem}-${usualPart}\\.bin`, `${stem}(\\.bin|\\.rom)?`, `${stem}[-.].*\\.bin`];
  const [name] = patterns.flatMap((pattern) => names.filter((each) => new RegExp(`^${pattern}$`, 'i').test(each)));
  if (name === undefined) {
    throw new InputError(`${printable(folder)} has no ${title} ROM: expected "${stem}" or "${stem}-${usualPart}.bin"`);
  }
  const path = join(folder, name);
  const rom = readHostFile(path, MAX_READ_BYTES);
  if (rom.length !== bytes)
    throw new InputError(`${printable(path)} has ${rom.length} bytes, but a ${title} ROM has ${bytes}`);
  return rom;
}

/** The user's own three ROMs. */
export function readRoms(folder: string): Roms {
  let names: string[];
  try {
    names = readdirSync(folder).sort();
  } catch (cause) {
    throw new InputError(`${printable(folder)} is not a readable folder of KERNAL, BASIC and character ROMs`, {
      cause,
    });
  }
  return {
    kernal: readRom(folder, names, KERNAL),
    basic: readRom(folder, names, BASIC),
    characters: readRom(folder, names, CHARACTERS),
  };
}
