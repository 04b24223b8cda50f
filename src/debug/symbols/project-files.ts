import { readdirSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { readHostFile, statusOf } from '../../host/files.ts';
import { decodeHostText } from '../../host/text.ts';

const MAX_FILE_BYTES = 16 * 1024 * 1024;

/** Up to a ^Z, and numbered as an editor would. */
export function readLines(path: string): string[] {
  const [text] = decodeHostText(readHostFile(path, MAX_FILE_BYTES)).split('\x1a', 1);
  return text.split(/\r\n?|\n/);
}

export function stemOf(path: string): string {
  return basename(path).replace(/(\.sld)?\.[^.]*$/i, '');
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** CP/M's tools do not keep the case of a name, and SDCC writes "_" for a character that no symbol may have. */
export function looseName(name: string): string {
  return name.toUpperCase().replace(/[^\w.]/g, '_');
}

function findFile(path: string): string | undefined {
  const isFile = (each: string): boolean => statusOf(each)?.isFile() ?? false;
  if (isFile(path)) return resolve(path);
  const wanted = basename(path).toUpperCase();
  return namesIn(dirname(path))
    .filter((name) => name.toUpperCase() === wanted || looseName(name) === wanted)
    .map((name) => resolve(dirname(path), name))
    .find(isFile);
}

/** The files of the same folder and name that have these types, in their order. */
export function filesBeside(path: string, types: string[]): string[] {
  return types.flatMap((type) => findFile(resolve(dirname(path), `${stemOf(path)}.${type}`)) ?? []);
}

/** Finds and reads the sources that one symbol file names. */
export class Sources {
  private readonly folders: string[];
  private readonly paths = new Map<string, string | undefined>();
  private readonly texts = new Map<string, string[]>();

  constructor(symbolPath: string) {
    const roots = [resolve(dirname(symbolPath)), resolve('.'), resolve(dirname(symbolPath), '..')];
    this.folders = [...new Set([...roots, ...roots.map((root) => resolve(root, 'src'))])];
  }

  /** A path from another machine is tried by its last part. */
  find(written: string): string | undefined {
    if (this.paths.has(written)) return this.paths.get(written);
    const name = written.replaceAll('\\', '/');
    let found: string | undefined;
    for (const each of new Set([name, basename(name)]))
      for (const folder of this.folders) found ??= findFile(resolve(folder, each));
    this.paths.set(written, found);
    return found;
  }

  /** Where the file is, or else where it should be. */
  pathOf(written: string): string {
    return this.find(written) ?? resolve(this.folders[0], written);
  }

  /** Empty for a file that is missing. */
  lines(path: string): string[] {
    const lines = this.texts.get(path) ?? (statusOf(path)?.isFile() ? readLines(path) : []);
    this.texts.set(path, lines);
    return lines;
  }
}
