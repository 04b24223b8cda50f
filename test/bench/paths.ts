import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { alternate, c64cpm, type Job, newFolder, peakMegabytes, printTable, ROUNDS } from './measure.ts';
import { onC64cpm, ownWorkload } from './workloads.ts';

export function startUp() {
  const jobs = [c64cpm('boot'), [process.execPath, '-e', '0']].map((words) => ({
    words: ['sh', '-c', 'echo DIR | "$@"', 'sh', ...words],
  }));
  const [ours, node] = alternate(jobs, 6 * ROUNDS + 1);
  printTable('Start-up', [
    ['echo DIR | c64cpm boot', 'node -e 0', 'ratio'],
    [ours.text, node.text, ours.seconds / node.seconds],
  ]);
}

function folderWithText(bytes: number) {
  const folder = newFolder();
  const line = (index: number) => `${String(index).padStart(8, '0')} is the number of this line.\n`;
  const lines = Array.from({ length: Math.ceil(bytes / (line(0).length + 1)) }, (_, index) => line(index));
  writeFileSync(join(folder, 'text.txt'), lines.join(''));
  return folder;
}

const onFolder = (cwd: string, ...lines: string[]): Job => ({
  words: c64cpm('boot', '--drive', 'B=.', '--report', '.report', ...lines.flatMap((line) => ['-c', line])),
  cwd,
});

export function consoleAndDisk() {
  const jobs = {
    'sieve, interpreter': onC64cpm(ownWorkload('sieve', 2000), '--engine', 'interpreter', '--report', '.report'),
    'TYPE of 1 MB': onFolder(folderWithText(1 << 20), 'TYPE B:TEXT.TXT'),
    'PIP of 1 MB': onFolder(folderWithText(1 << 20), 'PIP B:COPY.TXT=B:TEXT.TXT'),
  };
  const times = alternate(Object.values(jobs));
  const speeds = Object.values(jobs).map(
    ({ cwd = '' }, index) =>
      JSON.parse(readFileSync(join(cwd, '.report'), 'utf8')).emulatedSeconds / times[index].seconds,
  );
  printTable('Console and disk', [
    ['job', 'time', 'emulated s for each s', 'against the first'],
    ...Object.keys(jobs).map((name, index) => [
      name,
      times[index].text,
      speeds[index].toFixed(0),
      speeds[index] / speeds[0],
    ]),
  ]);
}

export function memory() {
  const typing = (times: number) => onFolder(folderWithText(1 << 20), ...new Array(times).fill('TYPE B:TEXT.TXT'));
  const sieve = (times: number) => onC64cpm(ownWorkload('sieve', 6000 * times));
  printTable('Peak memory in MB', [
    ['job', 'once', 'ten times as long'],
    ...Object.entries({ sieve, 'TYPE of 1 MB': typing }).map(([name, job]) => [
      name,
      ...[1, 10].map((times) => `${peakMegabytes(job(times))}`),
    ]),
  ]);
}

export function files() {
  const sizes = [200_000, 2_000_000];
  const jobs = sizes.map((bytes) => onFolder(folderWithText(bytes), 'PIP B:COPY.TXT=B:TEXT.TXT'));
  const times = alternate(jobs);
  printTable('PIP on a folder drive', [
    ['bytes', 'time', 'peak MB'],
    ...sizes.map((bytes, index) => [`${bytes}`, times[index].text, `${peakMegabytes(jobs[index])}`]),
  ]);
}

/** A run of one round is taken off, as the monitor steps through the boot before it is left. */
export function debugging() {
  const workloads = [1, 24_000].map((rounds) => ownWorkload('sieve', rounds));
  const jobs = [[], ['--monitor']].flatMap((options) =>
    workloads.map((each) => ({ ...onC64cpm(each, ...options), input: 'x\n' })),
  );
  const [plainStart, plain, monitorStart, monitor] = alternate(jobs).map(({ seconds }) => seconds);
  printTable('The sieve while debugging is off', [
    ['plain, s', 'after leaving the monitor, s', 'ratio'],
    [plain - plainStart, monitor - monitorStart, (monitor - monitorStart) / (plain - plainStart)],
  ]);
}
