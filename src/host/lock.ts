import { mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../common/errors.ts';
import { errorCode, stagingProcess } from './files.ts';

/** Long enough for another `disk` command to finish, as under `make -j`. */
const ATTEMPTS = 12;
const MOST_PAUSE_MS = 50;
const CLAIM = /^(\d+)-(\d*)-\w+$/;

/** Linux tells when a process started, which exposes a reused number, and whether it has ended. '' elsewhere. */
function startOf(processId: number): string {
  try {
    const status = readFileSync(`/proc/${processId}/stat`, 'latin1');
    const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? 'ended' : fields[19];
  } catch {
    return '';
  }
}

export function isRunning(processId: number, start = ''): boolean {
  try {
    process.kill(processId, 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return false;
  }
  const actual = startOf(processId);
  return actual !== 'ended' && (actual === '' || start === '' || actual === start);
}

/**
 * The sole right to write a file. It is a hidden folder beside the file, in which each contender puts a claim and then
 * looks for others. Unlike one lock file, that leaves no race in clearing up after a process that died.
 */
export class Lock {
  private constructor(
    readonly folder: string,
    private readonly claim: string,
  ) {}

  /** Undefined where no lock can be made, as in a read-only folder: the file cannot be replaced there either. */
  static take(path: string, title: string): Lock | undefined {
    const claim = `${process.pid}-${startOf(process.pid)}-${Math.random().toString(36).slice(2)}`;
    const lock = new Lock(join(dirname(path), `.${basename(path)}.lock`), claim);
    let holder: number | undefined;
    for (let attempt = 0; attempt < ATTEMPTS && holder !== process.pid; attempt++) {
      if (attempt > 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.random() * MOST_PAUSE_MS);
      try {
        holder = lock.contend();
        if (holder === undefined) return lock;
      } catch (error) {
        // The last holder may have removed the folder just now.
        if (errorCode(error) !== 'ENOENT') return undefined;
      } finally {
        if (holder !== undefined) lock.release();
      }
    }
    if (holder === undefined) return undefined;
    throw new InputError(`${title} is in use: c64cpm process ${holder} has locked it for writing`);
  }

  release(): void {
    try {
      rmSync(join(this.folder, this.claim), { force: true });
      rmdirSync(this.folder);
    } catch {
      // Another contender's claim is in it.
    }
  }

  /** The process that has a claim too, if any. */
  private contend(): number | undefined {
    try {
      mkdirSync(this.folder);
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw error;
    }
    writeFileSync(join(this.folder, this.claim), '');
    const others = readdirSync(this.folder).filter((name) => name !== this.claim);
    for (const name of others) {
      const match = CLAIM.exec(name);
      if (match && isRunning(Number(match[1]), match[2])) return Number(match[1]);
    }
    for (const name of others) {
      if (CLAIM.test(name) || stagingProcess(name) !== undefined) rmSync(join(this.folder, name), { force: true });
    }
    return undefined;
  }
}
