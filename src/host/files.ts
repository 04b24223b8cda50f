import {
  accessSync,
  type BigIntStats,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  futimesSync,
  linkSync,
  lstatSync,
  openSync,
  readlinkSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EDQUOT: "the host's disk quota is used up",
  EFBIG: "the host's limit on file size is too low",
  EISDIR: 'it is a folder',
  ELOOP: 'its links go round in a circle',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'there is no such file or folder',
  ENOSPC: "the host's disk is full",
  ENOTDIR: 'a part of the path is not a folder',
  EPERM: 'permission denied',
  EROFS: "the host's disk is read-only",
};
const PIPE_CHUNK_BYTES = 1 << 16;
const MOST_LINKS = 40;
export const PERMISSION_BITS = 0o7777;
export const WRITE_BITS = 0o222;

let stagedCount = 0;

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Runs file operations, turning the host's errors into "cannot VERB PATH: cause". */
export function attempt<Result>(verb: string, path: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    const code = errorCode(cause);
    if (code === undefined) throw cause;
    const reason = CAUSES[code] ?? printable((cause as Error).message);
    throw new InputError(`cannot ${verb} ${printable(path)}: ${reason}`, { cause });
  }
}

/** Undefined if nothing can be found out about the path. */
export function statusOf(path: string, links: 'follow' | 'keep' = 'follow'): BigIntStats | undefined {
  try {
    return (links === 'follow' ? statSync : lstatSync)(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Differs once a file has been written, replaced or removed. */
export function signatureOf(status: BigIntStats | undefined): string {
  return status ? `${status.ino} ${status.size} ${status.mtimeNs} ${status.ctimeNs}` : '';
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return Buffer.compare(a, b) === 0;
}

export function canAccess(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

/** Goes by the mode too, so that the superuser's files are as safe as anyone's. */
export function isReadOnly(path: string, status: BigIntStats): boolean {
  return (Number(status.mode) & WRITE_BITS) === 0 || !canAccess(path, constants.W_OK);
}

function sizeText(bytes: number): string {
  if (bytes % (1 << 20) === 0) return `${bytes >> 20} MB`;
  return bytes % 1024 === 0 ? `${bytes >> 10}K` : `${bytes} bytes`;
}

/** Reads a file, pipe or device, and stops as soon as it proves too large. */
export function readHostFile(path: string, maxBytes: number): Uint8Array {
  return attempt('read', path, () => {
    const tooLarge = (): never => {
      throw new InputError(`${printable(path)} is too large: the limit is ${sizeText(maxBytes)}`);
    };
    const descriptor = openSync(path, 'r');
    try {
      const { size } = fstatSync(descriptor);
      if (size > maxBytes && fstatSync(descriptor).isFile()) tooLarge();
      let bytes = new Uint8Array(size > 0 ? size + 1 : PIPE_CHUNK_BYTES);
      for (let length = 0; ; ) {
        if (length === bytes.length) {
          const larger = new Uint8Array(2 * length);
          larger.set(bytes);
          bytes = larger;
        }
        const count = readSync(descriptor, bytes, length, bytes.length - length, null);
        if (count === 0) return bytes.subarray(0, length);
        length += count;
        if (length > maxBytes) tooLarge();
      }
    } finally {
      closeSync(descriptor);
    }
  });
}

/** Where a chain of links ends, even if nothing is there yet. */
export function linkTarget(path: string): string {
  let target = resolve(path);
  for (let links = 0; links < MOST_LINKS && statusOf(target, 'keep')?.isSymbolicLink(); links++) {
    target = resolve(realpathSync(dirname(target)), readlinkSync(target));
  }
  return target;
}

/** The process that staged a file of this name, if it is one of ours. */
export function stagingProcess(name: string): number | undefined {
  const match = /^\.c64cpm-(\d+)-\w+\.tmp$/.exec(name);
  return match ? Number(match[1]) : undefined;
}

export interface StagingOptions {
  /** Where to stage, if not beside the target. It must be on the same host disk. */
  folder?: string;
  mode?: number;
  modifiedSeconds?: number;
}

/** A file's whole new content under a hidden name, ready to take its place in one step. */
export class StagedFile {
  private readonly temporary: string;

  constructor(
    readonly target: string,
    bytes: Uint8Array | string,
    { folder = dirname(target), mode, modifiedSeconds }: StagingOptions = {},
  ) {
    // Threads and containers can share a process number.
    const unique = `${(stagedCount++).toString(36)}${Math.random().toString(36).slice(2, 8)}`;
    this.temporary = join(folder, `.c64cpm-${process.pid}-${unique}.tmp`);
    const old = statusOf(target);
    const descriptor = openSync(this.temporary, 'wx');
    try {
      if (old) keepOwner(descriptor, old);
      const newMode = mode ?? (old && Number(old.mode));
      if (newMode !== undefined) fchmodSync(descriptor, newMode & PERMISSION_BITS);
      writeFileSync(descriptor, bytes);
      if (modifiedSeconds !== undefined) futimesSync(descriptor, new Date(), modifiedSeconds);
      // Otherwise a power cut could leave neither the old content nor the new.
      if (old) fsyncSync(descriptor);
    } catch (error) {
      this.discard();
      throw error;
    } finally {
      closeSync(descriptor);
    }
  }

  replace(): void {
    try {
      renameSync(this.temporary, this.target);
    } catch (error) {
      this.discard();
      throw error;
    }
  }

  /** Takes a name only if nothing has it, whatever other processes do meanwhile. */
  create(path: string = this.target): boolean {
    try {
      linkSync(this.temporary, path);
    } catch (error) {
      // Some host disks have no hard links.
      if (errorCode(error) === 'EEXIST' || statusOf(path, 'keep')) return false;
      renameSync(this.temporary, path);
    }
    this.discard();
    return true;
  }

  /** Takes the first free name of the form `NAME.conflict-N.TYPE` beside `path`, and returns it. */
  createBeside(path: string): string {
    const [, stem, type] = /^(.[^.]*)(.*)$/s.exec(basename(path)) ?? ['', '', ''];
    for (let number = 1; ; number++) {
      const copy = join(dirname(path), `${stem}.conflict-${number}${type}`);
      if (this.create(copy)) return copy;
    }
  }

  discard(): void {
    rmSync(this.temporary, { force: true });
  }
}

function keepOwner(descriptor: number, { uid, gid }: BigIntStats): void {
  try {
    fchownSync(descriptor, Number(uid), Number(gid));
  } catch {
    // Only the superuser may give a file away.
  }
}

/** Refuses a folder or a read-only file in the way of a new file. */
export function requireReplaceable(path: string): void {
  const status = statusOf(path);
  if (status?.isDirectory()) throw new InputError(`cannot write ${printable(path)}: ${CAUSES.EISDIR}`);
  if (status && isReadOnly(path, status)) throw new InputError(`cannot write ${printable(path)}: it is read-only`);
}

/** At any moment the file is wholly old or wholly new. Links are followed and permissions kept. */
export function writeHostFile(path: string, bytes: Uint8Array | string): void {
  attempt('write', path, () => {
    // Even when the shell has sent one of these to a file, that file must not be replaced.
    const stream = ['/dev/stdout', '/dev/stderr'].indexOf(path);
    if (stream >= 0 && statusOf(path)?.isFIFO() !== true) return writeFileSync(stream + 1, bytes);
    requireReplaceable(path);
    if (statusOf(path)?.isFile() === false) return writeFileSync(path, bytes);
    new StagedFile(linkTarget(path), bytes).replace();
  });
}
