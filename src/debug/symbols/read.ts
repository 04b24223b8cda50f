import { basename, resolve } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { statusOf } from '../../host/files.ts';
import { imageBeside, imageOfProgram } from './images.ts';
import { readListing } from './listing.ts';
import { parseListing } from './listing-rows.ts';
import { type Module, sourcesOf } from './module.ts';
import type { Linked } from './placement.ts';
import { filesBeside, readLines, stemOf } from './project-files.ts';
import { isCdb, readCdb } from './sdcc.ts';
import { isSld, readSld } from './sjasmplus.ts';
import { readTable } from './tables.ts';
import { isZ88dk, readZ88dkMap } from './z88dk.ts';

export interface Reading {
  /** The .COM file that is to run, if there is just one. */
  program?: Uint8Array;
  warn(message: string): void;
}

/** No record is longer, but for C's types, which are not needed whole. */
const LONGEST_LINE = 1000;
const FORMATS = 'a .PRN or .SYM file, or from SDCC, sjasmplus, z88dk or pasmo, or labels for VICE';

function recordsOf(path: string): string[] {
  return readLines(path).map((line) => line.slice(0, LONGEST_LINE).trimEnd());
}

/** A listing's module may have been linked into the program of any of the files. */
function linkedFor(path: string, paths: string[], { program }: Reading): Linked {
  const all = [...new Set([path, ...paths])];
  const given = paths.filter((each) => /\.sym$/i.test(each));
  const tables = [...all.flatMap((each) => filesBeside(each, ['sym'])).reverse(), ...given];
  return {
    publics: tables.flatMap((table) => readTable(table, recordsOf(table)).names),
    images: [...(program ? [imageOfProgram(program)] : []), ...all.flatMap((each) => imageBeside(each, ['com']) ?? [])],
  };
}

function readModule(path: string, paths: string[], reading: Reading): Module {
  const lines = recordsOf(path);
  const withImage = (module: Module, types: string[]): Module => {
    const image = imageBeside(path, types) ?? (reading.program && imageOfProgram(reading.program));
    return image && module.statements.length > 0 ? { ...module, image } : module;
  };
  if (isSld(lines)) return withImage(readSld(path, lines), ['com', 'bin']);
  if (isCdb(lines)) return withImage(readCdb(path, lines), ['ihx', 'com']);
  if (/\.(adb|rel)$/i.test(path) || lines.slice(0, 4).some((line) => line.includes('ASxxxx Assembler'))) {
    const cdb = `${printable(stemOf(path))}.cdb`;
    throw new InputError(`${printable(path)} is from before linking: give the linker's file, such as SDCC's ${cdb}`);
  }
  if (isZ88dk(lines)) return withImage(readZ88dkMap(path, lines), ['com', 'bin']);
  const table = readTable(path, lines);
  const listing = table.names.length === 0 || /\.(prn|lst)$/i.test(path) ? parseListing(lines) : undefined;
  return listing ? readListing(path, listing, () => linkedFor(path, paths, reading), reading.warn) : table;
}

/** Tells each file's format by its content. Those with lines come first, as their names are the fuller ones. */
export function readModules(paths: string[], reading: Reading): Module[] {
  const modules = [...new Map(paths.map((path) => [resolve(path), path])).values()].map((path) => {
    const module = readModule(path, paths, reading);
    const missing = sourcesOf([module]).find((source) => !statusOf(source));
    if (missing !== undefined)
      reading.warn(`${printable(path)} has lines of ${printable(basename(missing))}, which was not found`);
    if (module.names.length + module.statements.length > 0) return module;
    throw new InputError(`${printable(path)} has no symbols: it must be ${FORMATS}`);
  });
  return modules.sort((a, b) => Math.sign(b.statements.length) - Math.sign(a.statements.length));
}

/** The best that a build has left beside a program. SDCC's .noi adds the names of its library. */
export function symbolFilesBeside(program: string): string[] {
  const best = filesBeside(program, ['cdb', 'sld', 'sld.txt', 'prn', 'map', 'noi', 'sym']).slice(0, 1);
  return /\.cdb$/i.test(best[0] ?? '') ? [...best, ...filesBeside(program, ['noi'])] : best;
}
