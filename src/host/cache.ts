import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';

const SUFFIX = '.c64cpm-cache';
const MOST_BYTES = 32 << 20;
const PIECE_BYTES = 1 << 16;
const WRITABLE_BY_OTHERS = 0o022;

/** Undefined if the user wants none, or has no home. */
export function userCacheFolder(env: NodeJS.ProcessEnv = process.env): string | undefined {
  const { C64CPM_CACHE, XDG_CACHE_HOME, LOCALAPPDATA, HOME } = env;
  if (C64CPM_CACHE) return C64CPM_CACHE === 'off' ? undefined : resolve(C64CPM_CACHE);
  const inHome = HOME && join(HOME, process.platform === 'darwin' ? 'Library/Caches' : '.cache');
  const base = [XDG_CACHE_HOME, LOCALAPPDATA, inHome].find((path) => path && isAbsolute(path));
  return base && join(base, 'c64cpm');
}

/** All of its `buffer`. */
type Content = Buffer<ArrayBuffer>;

/** An entry holds its content twice. Comparing the halves finds damage sooner than Node can load a checksum's code. */
function halvesAgree(descriptor: number, content: Content): boolean {
  const piece = Buffer.allocUnsafeSlow(PIECE_BYTES);
  for (let offset = 0; offset < content.length; offset += PIECE_BYTES) {
    const length = readSync(descriptor, piece, 0, PIECE_BYTES, content.length + offset);
    if (!piece.subarray(0, length).equals(content.subarray(offset, offset + PIECE_BYTES))) return false;
  }
  return true;
}

function readEntry(path: string, isTrusted: boolean): Content | undefined {
  if (!existsSync(path)) return undefined;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const { size, uid, mode } = fstatSync(descriptor);
    if (size < 2 || size > MOST_BYTES) return undefined;
    const content = Buffer.allocUnsafeSlow(size >> 1);
    if (readSync(descriptor, content) !== content.length) return undefined;
    // It is code that we will run.
    const isPrivate = !process.getuid || (uid === process.getuid() && (mode & WRITABLE_BY_OTHERS) === 0);
    return isTrusted || (isPrivate && halvesAgree(descriptor, content)) ? content : undefined;
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Removes the oldest entries beyond the limit, and no file that is not ours. */
function trim(folder: string): void {
  const paths = readdirSync(folder).flatMap((name) => (name.endsWith(SUFFIX) ? join(folder, name) : []));
  const entries = paths.map((path) => ({ path, ...statSync(path, { throwIfNoEntry: false }) }));
  let bytes = 0;
  for (const { path, size = 0 } of entries.sort((a, b) => (b.mtimeMs ?? 0) - (a.mtimeMs ?? 0))) {
    bytes += size;
    if (bytes > MOST_BYTES) rmSync(path, { force: true });
  }
}

/** Compiled code, kept between processes. Whatever goes wrong with it costs only time. */
export class Cache {
  /** `shipped` is filled by the build, and is as trusted as the code beside it. */
  constructor(
    private readonly shipped: string,
    private readonly own: string | undefined,
  ) {}

  /** What `accept` makes of the first entry of that name that it can use. */
  find<Result>(name: string, accept: (content: Content) => Result | undefined): Result | undefined {
    for (const folder of [this.shipped, this.own]) {
      const content = folder && readEntry(`${folder}/${name}${SUFFIX}`, folder === this.shipped);
      const result = content ? accept(content) : undefined;
      if (result !== undefined) return result;
    }
    return undefined;
  }

  /** Makes the folder if it is missing. */
  isWritable(): boolean {
    if (this.own === undefined) return false;
    try {
      mkdirSync(this.own, { recursive: true, mode: 0o700 });
      accessSync(this.own, constants.W_OK);
      return true;
    } catch {
      return false;
    }
  }

  /** Other processes see the entry whole or not at all. */
  store(name: string, make: () => Uint8Array): void {
    if (this.own === undefined || !this.isWritable()) return;
    const draft = join(this.own, `draft-${Math.random().toString(36).slice(2)}${SUFFIX}`);
    try {
      const content = make();
      writeFileSync(draft, Buffer.concat([content, content]), { flag: 'wx', mode: 0o644 });
      renameSync(draft, join(this.own, name + SUFFIX));
      trim(this.own);
    } catch {
      // A draft that is left over is trimmed like an entry.
    }
  }
}
