import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { RunError, Status } from '../../common/run-error.ts';
import { printable } from '../../common/text.ts';
import { D64 } from '../../disk/d64.ts';
import { FileSystem } from '../../disk/file-system.ts';
import { formatCpmDisk } from '../../disk/system-disk.ts';
import { readHostFile } from '../../host/files.ts';
import { systemDiskBytes } from '../../host/firmware.ts';

export interface Program {
  /** As CP/M would have it, such as STARS.COM. */
  name: string;
  /** Undefined if it is no file of the host's. */
  path: string | undefined;
  bytes: Uint8Array;
}

/** Short, as the CCP's line is needed for the arguments. */
export const PROGRAM_NAME = 'P';
const ADDRESS_SPACE_BYTES = 0x10000;

function statOf(path: string): ReturnType<typeof statSync> {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** As in CP/M, the type may be left out and case does not matter. */
function findOnHost(program: string, fileName: string): string | undefined {
  const folder = dirname(program);
  const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false;
  if (fileName === basename(program).toUpperCase() && isFile(program)) return program;
  const names = statOf(folder)?.isDirectory()
    ? readdirSync(folder).filter((name) => name.toUpperCase() === fileName)
    : [];
  return [...names.sort().map((name) => join(folder, name)), ...(fileName.endsWith('.COM') ? [program] : [])].find(
    isFile,
  );
}

export function readProgram(program: string): Program {
  const fileName = basename(program)
    .toUpperCase()
    .replace(/^[^.]*$/, '$&.COM');
  const path = findOnHost(program, fileName);
  if (path !== undefined) {
    const bytes = Number(statOf(path)?.size);
    if (bytes === 0) throw new InputError(`${printable(path)} is empty`);
    if (bytes > ADDRESS_SPACE_BYTES)
      throw new RunError(Status.cpmFailure, `BAD LOAD: ${printable(path)} does not fit the memory`);
    return { name: fileName, path, bytes: readHostFile(path, ADDRESS_SPACE_BYTES) };
  }
  const bundled = new FileSystem(new D64(systemDiskBytes()));
  const isBundled =
    program === basename(program) && fileName.endsWith('.COM') && bundled.list().some(({ name }) => name === fileName);
  if (isBundled) return { name: fileName, path: undefined, bytes: bundled.read(fileName) };
  throw new InputError(`${printable(program)} is neither a file nor a bundled utility`);
}

/** A disk of its own for the program, which may lie anywhere and have any name. The CCP then loads it like any other. */
export function programDisk({ bytes }: Program): Uint8Array {
  const disk = D64.blank();
  formatCpmDisk(disk);
  new FileSystem(disk).write(`${PROGRAM_NAME}.COM`, bytes);
  return disk.bytes;
}
