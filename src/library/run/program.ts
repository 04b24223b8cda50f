import { readdirSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { RunError, Status } from '../../common/run-error.ts';
import { printable } from '../../common/text.ts';
import { D64 } from '../../disk/d64.ts';
import { FileSystem } from '../../disk/file-system.ts';
import { readHostFile, statusOf } from '../../host/files.ts';
import { EXTRA_PROGRAM_NAMES, extraProgram, systemDiskBytes } from '../../host/firmware.ts';
import { decodeHostText } from '../../host/text.ts';

export interface Program {
  /** As CP/M would have it, such as STARS.COM. */
  name: string;
  /** Undefined if it is no file of the host's. */
  path: string | undefined;
  bytes: Uint8Array;
}

const ADDRESS_SPACE_BYTES = 0x10000;
const MOST_HEX_BYTES = 1 << 21;

/** What to do with files that are no programs, by their types. FILE and STEM stand for the name. */
const ADVICE: [types: RegExp, advice: string][] = [
  [/^\.(d64|d71|d81|gz|zip)$/, 'a disk image: use "c64cpm boot FILE", or "c64cpm run --drive B=FILE B:NAME"'],
  [/^\.lbr$/, 'a library: use "c64cpm unpack FILE", or "c64cpm run --drive B=FILE B:NAME"'],
  [/^\.sub$/, 'a script: use "c64cpm boot --script FILE", or "c64cpm run submit STEM"'],
  [/^\.asm$/, 'source text: use "c64cpm run asm STEM", and then "c64cpm run STEM.hex"'],
  [/^\.bas$/, 'for a BASIC interpreter: use "c64cpm run mbasic.com STEM", with your own MBASIC'],
  [/^\.prg$/, 'for the 6510: use "c64cpm boot --native FILE"'],
];

export function programName(written: string): string {
  return written.toUpperCase().replace(/^[^.]*$/, '$&.COM');
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** As in CP/M, the type may be left out and case does not matter. */
function findOnHost(path: string, name: string): string | undefined {
  const isFile = (each: string): boolean => statusOf(each)?.isFile() ?? false;
  if (name === basename(path).toUpperCase() && isFile(path)) return path;
  const alike = namesIn(dirname(path)).filter((each) => each.toUpperCase() === name);
  return [...alike.sort().map((each) => join(dirname(path), each)), ...(name.endsWith('.COM') ? [path] : [])].find(
    isFile,
  );
}

function refuseOtherKinds(path: string, content?: Uint8Array): void {
  const type = extname(path).toLowerCase();
  const isText = content && /^[^\p{Cc}]*$/u.test(decodeHostText(content).split('\x1a')[0].replace(/\s/g, ''));
  const advice =
    ADVICE.find(([types]) => types.test(type))?.[1] ??
    (isText && 'text: compile it first, with "c64cpm run COMPILER.COM FILE"');
  if (!advice) return;
  const filled = advice.replace(/FILE|STEM/g, (word) => (word === 'FILE' ? path : basename(path, extname(path))));
  throw new InputError(printable(`${path} is no CP/M program, but ${filled}`));
}

async function readFromHost(path: string, name: string): Promise<Program> {
  refuseOtherKinds(path);
  const size = Number(statusOf(path)?.size);
  if (size === 0) throw new InputError(`${printable(path)} is empty`);
  if (name.endsWith('.HEX')) {
    const { programOfHex } = await import('./intel-hex.ts');
    return { name, path, bytes: programOfHex(decodeHostText(readHostFile(path, MOST_HEX_BYTES)), printable(path)) };
  }
  if (size > ADDRESS_SPACE_BYTES) {
    throw new RunError(Status.cpmFailure, `BAD LOAD: ${printable(path)} does not fit the memory`);
  }
  const bytes = readHostFile(path, ADDRESS_SPACE_BYTES);
  if (!name.endsWith('.COM')) refuseOtherKinds(path, bytes);
  return { name, path, bytes };
}

function bundledProgram(name: string): Uint8Array | undefined {
  if (EXTRA_PROGRAM_NAMES.includes(name)) return extraProgram(name);
  const files = new FileSystem(new D64(systemDiskBytes()));
  return name.endsWith('.COM') && files.list().some((file) => file.name === name) ? files.read(name) : undefined;
}

/** A file of the host's, from `cwd` or, if the name has no folder, from `searchFolders` too; or a bundled utility. */
export async function findProgram(written: string, cwd: string, searchFolders: string[]): Promise<Program | undefined> {
  const name = programName(basename(written));
  const isBare = written === basename(written);
  for (const folder of [cwd, ...(isBare ? searchFolders : [])]) {
    const path = findOnHost(isAbsolute(written) ? written : join(folder, written), name);
    if (path !== undefined) return readFromHost(path, name);
  }
  const bytes = isBare ? bundledProgram(name) : undefined;
  return bytes && { name, path: undefined, bytes };
}
