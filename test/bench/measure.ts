import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { projectPath } from '../support/material.ts';

// Loading extra certificates slows every start of Node, which would flatter our ratio to it.
delete process.env.NODE_EXTRA_CA_CERTS;

export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);

const root = mkdtempSync(join(tmpdir(), 'c64cpm-bench-'));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));
export const newFolder = () => mkdtempSync(join(root, 'job-'));

export interface Job {
  words: string[];
  cwd?: string;
  input?: string;
}

export const c64cpm = (...words: string[]) => [process.execPath, projectPath('bin/c64cpm.cjs'), ...words];

/** A whole process, from start to exit. */
export function timed({ words: [program, ...words], cwd, input = '' }: Job) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, words, { cwd, input, encoding: 'latin1', maxBuffer: 1 << 28 });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${words.join(' ')} ended with status ${status}: ${stderr}`);
  return { seconds, stdout };
}

/** The peak of a Node process's resident memory. */
export function peakMegabytes({ words: [node, ...words], ...job }: Job) {
  const file = join(newFolder(), 'peak');
  const probe = `import{writeFileSync as w}from"fs";process.on("exit",()=>w(${JSON.stringify(file)},""+process.resourceUsage().maxRSS))`;
  timed({ ...job, words: [node, '--import', `data:text/javascript,${encodeURIComponent(probe)}`, ...words] });
  return Math.round(Number(readFileSync(file, 'utf8')) / 1024);
}

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs the jobs in turn, again and again, so that a busy host slows all alike. */
export function alternate(jobs: Job[], rounds = ROUNDS) {
  const runs = Array.from({ length: rounds }, () => jobs.map(timed));
  return jobs.map((_, index) => {
    const times = runs.map((run) => run[index].seconds);
    const seconds = median(times);
    const spread = Math.round((100 * (Math.max(...times) - Math.min(...times))) / seconds);
    return { seconds, text: `${seconds.toFixed(3)} s (${spread}%)`, stdout: runs[0][index].stdout };
  });
}

export function printTable(title: string, rows: (string | number)[][]) {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? cell.toFixed(2) : cell)));
  const widths = cells[0].map((_, column) => Math.max(...cells.map((row) => row[column]?.length ?? 0)));
  const lines = cells.map((row) => row.map((cell, column) => cell.padEnd(widths[column])).join('  '));
  console.log(`\n${title}\n${lines.map((line) => `  ${line.trimEnd()}`).join('\n')}`);
}
