import { Worker } from 'node:worker_threads';
import { Status } from '../../common/run-error.ts';
import { DEFAULT_TIMEOUT_SECONDS, emptyResult, type TestResult, type TestTask } from './run-script.ts';
import type { WorkerMessage } from './worker.ts';

const WORKER_FILE = new URL('../../dist/cli/worker.cjs', import.meta.url);
/** A script ends at its timeout by itself. Only one that is stuck on the host, as on a pipe, needs this. */
const GRACE_SECONDS = 5;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** Every machine leaves buffers that only a collection frees, and a small heap has them often. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 8, maxOldGenerationSizeMb: 1024 };

/** A thread that runs scripts one after another, and is replaced when one of them hangs or crashes it. */
class Lane {
  private worker: Worker | undefined;

  run(task: TestTask): Promise<TestResult> {
    this.worker ??= new Worker(WORKER_FILE, { resourceLimits: RESOURCE_LIMITS });
    const { worker } = this;
    const startSeconds = process.uptime();
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout | undefined;
      const finish = (result: TestResult): void => {
        clearTimeout(timer);
        worker.off('message', receive).off('error', crash);
        resolve(result);
      };
      const abandon = (status: number, message: string): void => {
        finish({
          ...emptyResult(task.path),
          failures: [{ status, message }],
          seconds: process.uptime() - startSeconds,
        });
        this.close();
      };
      const allow = (seconds: number): void => {
        clearTimeout(timer);
        const expire = (): void =>
          abandon(Status.limitReached, `the timeout of ${seconds} s was reached outside the machine`);
        timer = setTimeout(expire, Math.min((seconds + GRACE_SECONDS) * 1000, LONGEST_TIMER_MS));
      };
      const receive = (message: WorkerMessage): void =>
        'result' in message ? finish(message.result) : allow(message.timeout);
      const crash = (error: Error): void => abandon(Status.machineStopped, `c64cpm crashed: ${error.message}`);
      allow(task.settings.timeout ?? DEFAULT_TIMEOUT_SECONDS);
      worker.on('message', receive).on('error', crash).postMessage(task);
    });
  }

  close(): void {
    void this.worker?.on('error', () => {}).terminate();
    this.worker = undefined;
  }
}

export interface PoolEvents {
  started(task: TestTask): void;
  finished(result: TestResult, index: number): void;
}

export async function runInPool(tasks: TestTask[], jobs: number, events: PoolEvents): Promise<void> {
  const queue = tasks.entries();
  const work = async (): Promise<void> => {
    const lane = new Lane();
    try {
      for (const [index, task] of queue) {
        events.started(task);
        events.finished(await lane.run(task), index);
      }
    } finally {
      lane.close();
    }
  };
  await Promise.all(Array.from({ length: Math.min(jobs, tasks.length) }, work));
}
