import {
  type BigIntStats,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  linkSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { errorCode } from './errors.ts';
import { canAccess, PERMISSION_BITS, statusOf } from './status.ts';

/** What renaming says of a bind mount, of a file in another's folder, and on Windows of a file that is open. */
const CANNOT_BE_REPLACED = ['EBUSY', 'EXDEV', 'EACCES', 'EPERM', 'EROFS'];

let stagedCount = 0;

/** The process that staged a file of this name, if it is one of ours. */
export function stagingProcess(name: string): number | undefined {
  const match = /^\.c64cpm-(\d+)-\w+\.tmp$/.exec(name);
  return match ? Number(match[1]) : undefined;
}

export interface StagingOptions {
  /** Where to stage, if not beside the target. It must be on the same host disk. */
  folder?: string;
  /** The file whose owner and permissions it gets, if not the target. */
  like?: BigIntStats;
}

/** A file's whole new content under a hidden name, ready to take its place in one step. */
export class StagedFile {
  private readonly temporary: string;

  constructor(
    readonly target: string,
    private readonly bytes: Uint8Array | string,
    { folder = dirname(target), like }: StagingOptions = {},
  ) {
    // Threads and containers can share a process number.
    const unique = `${(stagedCount++).toString(36)}${Math.random().toString(36).slice(2, 8)}`;
    const old = statusOf(target);
    // A container may be given one writable file in a folder that is not.
    const isShutIn = old !== undefined && !canAccess(folder, constants.W_OK) && canAccess(target, constants.W_OK);
    this.temporary = join(isShutIn ? temporaryFolder() : folder, `.c64cpm-${process.pid}-${unique}.tmp`);
    const descriptor = openSync(this.temporary, 'wx');
    try {
      const model = like ?? old;
      if (model) keepOwner(descriptor, model);
      if (model) fchmodSync(descriptor, Number(model.mode) & PERMISSION_BITS);
      writeFileSync(descriptor, bytes);
      // Otherwise a power cut could leave neither the old content nor the new.
      if (old || like) fsyncSync(descriptor);
    } catch (error) {
      this.discard();
      throw error;
    } finally {
      closeSync(descriptor);
    }
  }

  replace(path: string = this.target): void {
    try {
      renameSync(this.temporary, path);
    } catch (error) {
      if (CANNOT_BE_REPLACED.includes(errorCode(error) ?? '') && statusOf(path, 'keep')?.isFile()) {
        this.overwrite(path);
        return;
      }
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
    for (let number = 1; ; number++) {
      const copy = conflictPath(path, number);
      if (this.create(copy)) return copy;
    }
  }

  discard(): void {
    rmSync(this.temporary, { force: true });
  }

  /** The staged file stays until the target is whole. The target grows first, so a full disk leaves it as it was. */
  private overwrite(path: string): void {
    const bytes = Buffer.from(this.bytes);
    let descriptor: number | undefined;
    let isTouched = false;
    try {
      descriptor = openSync(path, 'r+');
      const oldLength = fstatSync(descriptor).size;
      try {
        writeAt(descriptor, bytes.subarray(oldLength), oldLength);
      } catch (error) {
        ftruncateSync(descriptor, oldLength);
        throw error;
      }
      isTouched = true;
      writeAt(descriptor, bytes.subarray(0, oldLength), 0);
      ftruncateSync(descriptor, bytes.length);
      fsyncSync(descriptor);
    } catch (cause) {
      if (!isTouched) {
        this.discard();
        throw cause;
      }
      const kept = this.temporary.replace(/tmp$/, 'kept');
      renameSync(this.temporary, kept);
      throw new InputError(printable(`${path} was written only in part; its new content is in ${kept}`), {
        cause,
      });
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
    this.discard();
  }
}

function writeAt(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
  }
}

export function conflictPath(path: string, number: number): string {
  const [, stem, type] = /^(.[^.]*)(.*)$/s.exec(basename(path)) ?? ['', '', ''];
  return join(dirname(path), `${stem}.conflict-${number}${type}`);
}

export function temporaryFolder(): string {
  return process.getBuiltinModule('node:os').tmpdir();
}

function keepOwner(descriptor: number, { uid, gid }: BigIntStats): void {
  try {
    fchownSync(descriptor, Number(uid), Number(gid));
  } catch {
    // Only the superuser may give a file away.
  }
}
