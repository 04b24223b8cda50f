import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { projectPath } from '../support/material.ts';

// Loading extra certificates slows every start of Node, which would flatter our ratio to it.
delete process.env.NODE_EXTRA_CA_CERTS;
// A job that wants a cache names its own.
process.env.C64CPM_CACHE = 'off';

export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);

const { BENCH_KEEP, BENCH_OTHER, BENCH_ONLY = '' } = process.env;
if (BENCH_KEEP) mkdirSync(BENCH_KEEP, { recursive: true });
const root = mkdtempSync(join(resolve(BENCH_KEEP ?? tmpdir()), 'c64cpm-bench-'));
if (!BENCH_KEEP) process.on('exit', () => rmSync(root, { recursive: true, force: true }));
export const newFolder = (name = 'job') => mkdtempSync(join(root, `${name.replace(/\W+/g, '-')}-`));

export const isChosen = ({ name }: { name: string }) => new RegExp(BENCH_ONLY, 'i').test(name);

export interface Job {
  words: string[];
  /** Further processes, one after another. */
  later?: string[][];
  cwd?: string;
  input?: string;
  /** Gives C64CPM_CACHE for each run. */
  cache?: () => string;
}

export const c64cpm = (...words: string[]) => [process.execPath, projectPath('bin/c64cpm.cjs'), ...words];

/** The c64cpm to compare with, if BENCH_OTHER names its launcher. */
export const otherC64cpm = BENCH_OTHER && ((...words: string[]) => [process.execPath, resolve(BENCH_OTHER), ...words]);

const quoted = (word: string) => `'${word.replaceAll("'", "'\\''")}'`;

/** Whole processes, from start to exit. Bash is there to tell their CPU time. */
export function timed({ words, later = [], cwd, input = '', cache }: Job) {
  const script = [...[words, ...later].map((each) => each.map(quoted).join(' ')), 'times >&3'].join(' && ');
  const env = { ...process.env, LC_ALL: 'C', ...(cache && { C64CPM_CACHE: cache() }) };
  const stdio = new Array(4).fill('pipe');
  const start = performance.now();
  const { status, output } = spawnSync('bash', ['--norc', '-c', script], {
    cwd,
    input,
    env,
    stdio,
    encoding: 'latin1',
    maxBuffer: 1 << 28,
  });
  const seconds = (performance.now() - start) / 1000;
  const [, stdout, stderr, times] = output as string[];
  if (status !== 0) throw new Error(`${words.join(' ')} ended with status ${status}: ${stderr}`);
  const cpuSeconds = [...times.matchAll(/(\d+)m([\d.]+)s/g)].reduce((sum, [, m, s]) => sum + 60 * +m + +s, 0);
  return { seconds, cpuSeconds, stdout };
}

/** The highest peak of resident memory among a job's Node processes. */
export function peakMegabytes({ words, later = [], ...job }: Job) {
  const file = join(newFolder(), 'peak');
  const probe = `import{appendFileSync as w}from"fs";process.on("exit",()=>w(${JSON.stringify(file)}," "+process.resourceUsage().maxRSS))`;
  const probed = ([node, ...rest]: string[]) => [
    node,
    '--import',
    `data:text/javascript,${encodeURIComponent(probe)}`,
    ...rest,
  ];
  timed({ ...job, words: probed(words), later: later.map(probed) });
  return Math.round(Math.max(...readFileSync(file, 'utf8').split(' ').map(Number)) / 1024);
}

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const geometricMean = (values: number[]) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** Runs the jobs in turn, again and again, so that a busy host slows all alike. */
export function alternate(jobs: Job[], rounds = ROUNDS) {
  const runs = Array.from({ length: rounds }, () => jobs.map(timed));
  return jobs.map((_, index) => {
    const times = runs.map((run) => run[index].seconds);
    const seconds = median(times);
    const cpuSeconds = median(runs.map((run) => run[index].cpuSeconds));
    const spread = Math.round((100 * (Math.max(...times) - Math.min(...times))) / seconds);
    return { seconds, cpuSeconds, text: `${seconds.toFixed(3)} s (${spread}%)`, stdout: runs[0][index].stdout };
  });
}

export type Timing = ReturnType<typeof alternate>[number];

/** The same for named jobs. One that is missing has no timing. */
export function alternateNamed(jobs: Record<string, Job | undefined | false | ''>, rounds = ROUNDS) {
  const present = Object.entries(jobs).filter((entry): entry is [string, Job] => Boolean(entry[1]));
  const timings = alternate(
    present.map(([, job]) => job),
    rounds,
  );
  return Object.fromEntries(present.map(([name], index) => [name, timings[index]]));
}

/** NaN if either was not run. */
export const speedAgainst = (ours?: Timing, theirs?: Timing) => (theirs?.seconds ?? NaN) / (ours?.seconds ?? NaN);

export const timeAndCpuAgainst = (ours: Timing, theirs: Timing) =>
  `${(ours.seconds / theirs.seconds).toFixed(2)}; ${(ours.cpuSeconds / theirs.cpuSeconds).toFixed(2)}`;

/** As Markdown, for docs/performance.md. */
export function printTable(title: string, rows: (string | number | undefined)[][]) {
  const text = (cell: string | number = NaN) =>
    typeof cell === 'string' ? cell : Number.isNaN(cell) ? '-' : cell.toFixed(2);
  const cells = rows.map((row) => row.map((cell) => text(cell)));
  const widths = cells[0].map((_, column) => Math.max(...cells.map((row) => row[column]?.length ?? 0)));
  const lines = cells.toSpliced(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  const line = (row: string[]) => `| ${widths.map((width, column) => (row[column] ?? '').padEnd(width)).join(' | ')} |`;
  console.log(`\n${title}\n\n${lines.map(line).join('\n')}`);
}
