import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { Status } from '../../common/run-error.ts';
import { printable } from '../../common/text.ts';
import { writeHostFile } from '../../host/files.ts';
import { checkOutputs } from '../../host/output-file.ts';
import type { Settings } from '../options.ts';
import { ClosedPipe, isTerminal, STDOUT, say } from '../stdio.ts';
import type { SuiteCoverage } from './coverage.ts';
import { findScripts, inShard, type Shard } from './find-scripts.ts';
import { inputsOf, onFolderDrives } from './inputs.ts';
import { junitXml } from './junit.ts';
import { runInPool } from './pool.ts';
import { Progress } from './progress.ts';
import { hasFailed, REPORTERS } from './reporters.ts';
import type { TestResult, TestTask } from './run-script.ts';

export interface TestOptions extends Pick<Settings, 'timeout' | 'engine' | 'symbols'> {
  update?: boolean;
  reporter: keyof typeof REPORTERS;
  junit?: string;
  coverage?: string[];
  coverageMin?: number;
  jobs?: number;
  shard?: Shard;
  watch?: boolean;
}

/** Each thread takes some 50 MB. */
const MOST_DEFAULT_JOBS = 4;

/** Refuses what is wrong with the options before anything runs or is written. */
async function planSuite(
  scripts: string[],
  options: TestOptions,
): Promise<{ tasks: TestTask[]; coverage?: SuiteCoverage }> {
  const { update = false, junit, timeout, engine, coverage: paths = [], coverageMin, symbols = [] } = options;
  const countsCoverage = paths.length > 0 || coverageMin !== undefined;
  const settings = { ...(timeout && { timeout }), ...(engine && { engine }) };
  const tasks = inShard(scripts, options.shard).map((path) => ({ path, update, settings }));
  if (!countsCoverage && symbols.length > 0) throw new InputError('--symbols is for --coverage or --coverage-min');
  if (!countsCoverage && junit === undefined) return { tasks };

  const byScript = new Map(scripts.map((path) => [path, inputsOf(path)]));
  const named = [...new Set([...symbols, ...[...byScript.values()].flatMap((each) => each.paths)])];
  const inputs = [...named, ...onFolderDrives([...paths, ...(junit === undefined ? [] : [junit])], named)];
  const clashes = paths
    .filter((path) => resolve(path) === resolve(junit ?? ''))
    .map((path) => ({ option: '--coverage', path }));
  checkOutputs([{ option: '--junit', path: junit }, ...clashes], inputs);
  if (!countsCoverage) return { tasks };

  const symbolsOf = (script: string): string[] => [...symbols, ...(byScript.get(script)?.symbols ?? [])];
  const coverage = new (await import('./coverage.ts')).SuiteCoverage(scripts.map(symbolsOf), paths, inputs);
  return {
    tasks: tasks.map((task) => ({ ...task, settings: { ...settings, countsCoverage, symbols: symbolsOf(task.path) } })),
    coverage,
  };
}

export async function runSuite(
  roots: string[],
  options: TestOptions,
): Promise<{ status: number; results: TestResult[] }> {
  const { junit, jobs = Math.min(availableParallelism(), MOST_DEFAULT_JOBS) } = options;
  const startSeconds = process.uptime();
  const scripts = findScripts(roots);
  if (scripts.length === 0) throw new InputError(`no script (*.sub) was found in ${printable(roots.join(', '))}`);
  const { tasks, coverage } = await planSuite(scripts, options);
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
      results[index] = coverage?.take(result) ?? result;
      progress.finished(result.path);
      for (; results[reported]; reported++) report(reporter.result(results[reported], reported + 1));
    },
  });
  const seconds = process.uptime() - startSeconds;
  if (junit !== undefined) writeHostFile(junit, junitXml(results, seconds));
  const summary = await coverage?.finish(options.coverageMin);
  if (summary) report(reporter.coverage(summary));
  report(reporter.end(results, seconds));
  if (summary?.shortfall) say(summary.shortfall);
  return { status: results.some(hasFailed) || summary?.shortfall ? Status.checkFailed : Status.success, results };
}
