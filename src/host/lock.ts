import { mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../common/errors.ts';
import { errorCode, pause, stagingProcess, statusOf } from './files.ts';

/** How often a session's claim must be met before the file counts as in use. A contender's is gone by then. */
const MOST_MEETINGS = 12;
/** A brief holder that takes longer has been stopped, or waits for a pipe. */
const LONGEST_TURN_MS = 30_000;
const BRIEF_MARK = '_brief';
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

  /**
   * Waits its turn behind `brief` holders, which only edit and save, but not behind a session. Undefined where no lock
   * can be made, as in a read-only folder.
   */
  static take(path: string, title: string, duration: 'brief' | 'session' = 'session'): Lock | undefined {
    const unique = Math.random().toString(36).slice(2) + (duration === 'brief' ? BRIEF_MARK : '');
    const lock = new Lock(
      join(dirname(path), `.${basename(path)}.lock`),
      `${process.pid}-${startOf(process.pid)}-${unique}`,
    );
    let met = { claim: '', times: 0, since: 0 };
    for (;;) {
      let rival = '';
      try {
        const found = lock.contend();
        if (found === undefined) return lock;
        rival = found;
      } catch (error) {
        // The last holder may have removed the folder just now.
        if (errorCode(error) !== 'ENOENT' || !statusOf(dirname(path))) return undefined;
      }
      lock.release();
      met = rival === met.claim ? { ...met, times: met.times + 1 } : { claim: rival, times: 1, since: Date.now() };
      const holder = Number.parseInt(rival, 10);
      const lasts = rival.endsWith(BRIEF_MARK) ? Date.now() - met.since > LONGEST_TURN_MS : met.times >= MOST_MEETINGS;
      if (lasts && rival === '') return undefined;
      if (lasts) throw new InputError(`${title} is in use: c64cpm process ${holder} has locked it for writing`);
      pause(Math.random() * MOST_PAUSE_MS);
    }
  }

  release(): void {
    try {
      rmSync(join(this.folder, this.claim), { force: true });
      rmdirSync(this.folder);
    } catch {
      // Another contender's claim is in it.
    }
  }

  /** The first claim of another running process, if any. */
  private contend(): string | undefined {
    try {
      mkdirSync(this.folder);
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw error;
    }
    writeFileSync(join(this.folder, this.claim), '');
    const others = readdirSync(this.folder).filter((name) => name !== this.claim);
    for (const name of others) {
      const match = CLAIM.exec(name);
      if (match && isRunning(Number(match[1]), match[2])) return name;
    }
    for (const name of others) {
      if (CLAIM.test(name) || stagingProcess(name) !== undefined) rmSync(join(this.folder, name), { force: true });
    }
    return undefined;
  }
}
