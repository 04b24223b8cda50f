import { availableParallelism } from 'node:os';
import { InputError } from '../../common/errors.ts';
import { Status } from '../../common/run-error.ts';
import { printable } from '../../common/text.ts';
import { writeHostFile } from '../../host/files.ts';
import { checkWritable } from '../../host/output-file.ts';
import type { Settings } from '../options.ts';
import { ClosedPipe, isTerminal, STDOUT } from '../stdio.ts';
import { findScripts, inShard, type Shard } from './find-scripts.ts';
import { junitXml } from './junit.ts';
import { runInPool } from './pool.ts';
import { Progress } from './progress.ts';
import { hasFailed, REPORTERS } from './reporters.ts';
import type { TestResult } from './run-script.ts';

export interface TestOptions extends Pick<Settings, 'timeout' | 'engine'> {
  update?: boolean;
  reporter: keyof typeof REPORTERS;
  junit?: string;
  jobs?: number;
  shard?: Shard;
  watch?: boolean;
}

/** Each thread takes some 50 MB. */
const MOST_DEFAULT_JOBS = 4;

export async function runSuite(
  roots: string[],
  options: TestOptions,
): Promise<{ status: number; results: TestResult[] }> {
  const {
    update = false,
    junit,
    timeout,
    engine,
    jobs = Math.min(availableParallelism(), MOST_DEFAULT_JOBS),
  } = options;
  const startSeconds = process.uptime();
  const scripts = findScripts(roots);
  if (scripts.length === 0) throw new InputError(`no script (*.sub) was found in ${printable(roots.join(', '))}`);
  if (junit !== undefined) checkWritable(junit);
  const settings = { ...(timeout && { timeout }), ...(engine && { engine }) };
  const tasks = inShard(scripts, options.shard).map((path) => ({ path, update, settings }));
  const reporter = REPORTERS[options.reporter];
  const progress = new Progress(tasks.length, options.reporter === 'pretty' && (await isTerminal(STDOUT)));
  // A reader that has had enough must not turn failures into success.
  const report = (lines: string[]): void => {
    try {
      progress.print(lines);
    } catch (error) {
      if (!(error instanceof ClosedPipe)) throw error;
    }
  };

  const results: TestResult[] = [];
  let reported = 0;
  report(reporter.begin(tasks.length));
  await runInPool(tasks, jobs, {
    started: ({ path }) => progress.started(path),
    finished: (result, index) => {
      results[index] = result;
      progress.finished(result.path);
      for (; results[reported]; reported++) report(reporter.result(results[reported], reported + 1));
    },
  });
  const seconds = process.uptime() - startSeconds;
  if (junit !== undefined) writeHostFile(junit, junitXml(results, seconds));
  report(reporter.end(results, seconds));
  return { status: results.some(hasFailed) ? Status.checkFailed : Status.success, results };
}
