import { RunError, Status } from '../../common/run-error.ts';
import type { ModuleTally } from '../../debug/coverage/tally.ts';
import type { Failure } from '../../script/failure.ts';
import { compareWithGolden, goldenPathOf, MAX_TRANSCRIPT_BYTES, updateGolden } from '../../script/golden.ts';
import { scriptOfFile } from '../../script/script.ts';
import { Job } from '../job.ts';
import type { Settings } from '../options.ts';
import { performScript } from '../script-job.ts';

export const DEFAULT_TIMEOUT_SECONDS = 60;
const MOST_KEPT_MESSAGES = 20;

export interface TestTask {
  path: string;
  update: boolean;
  settings: Pick<Settings, 'timeout' | 'engine' | 'symbols' | 'countsCoverage'>;
}

/** Plain data, as it comes from a worker thread. */
export interface TestResult {
  path: string;
  failures: Failure[];
  warnings: string[];
  /** The golden transcript was written. */
  updated: boolean;
  seconds: number;
  /** The images and folders that the script boots with. */
  disks: string[];
  tallies: ModuleTally[];
}

export function emptyResult(path: string): TestResult {
  return { path, failures: [], warnings: [], updated: false, seconds: 0, disks: [], tallies: [] };
}

/** `started` is told the script's own limit, in seconds. */
export async function runScript(
  { path, update, settings }: TestTask,
  started: (timeout: number) => void,
): Promise<TestResult> {
  const startSeconds = process.uptime();
  const result = emptyResult(path);
  const goldenPath = goldenPathOf(path, update);
  const chunks: Buffer[] = [];
  let transcriptBytes = 0;
  const keep = <Item>(list: Item[], item: Item): unknown => list.length < MOST_KEPT_MESSAGES && list.push(item);
  const job = new Job(
    { ...settings, save: false },
    {
      print: (content) => {
        transcriptBytes += content.length;
        if (goldenPath !== undefined && transcriptBytes <= MAX_TRANSCRIPT_BYTES) chunks.push(Buffer.from(content));
      },
      warn: (message) => keep(result.warnings, message),
      failed: (failure) => keep(result.failures, failure),
    },
  );
  const defaults = { timeout: DEFAULT_TIMEOUT_SECONDS };
  const { status } = await job.perform(() =>
    performScript(job, scriptOfFile(path), () => started(job.settings.timeout ?? DEFAULT_TIMEOUT_SECONDS), defaults),
  );
  if (status === Status.success && goldenPath !== undefined) {
    await job.attempt(async () => {
      if (transcriptBytes > MAX_TRANSCRIPT_BYTES) {
        throw new RunError(Status.checkFailed, 'the transcript is longer than the 16 MB that a golden file may have');
      }
      const transcript = Buffer.concat(chunks);
      if (update) result.updated = updateGolden(goldenPath, transcript);
      else result.failures.push(...(await compareWithGolden(goldenPath, transcript)));
    });
  }
  return {
    ...result,
    seconds: process.uptime() - startSeconds,
    disks: Object.values(job.settings.drives ?? {}).map(String),
    tallies: job.debugging?.tallies ?? [],
  };
}
