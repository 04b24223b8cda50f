import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assembleFile } from '../../roms/assembler/assemble.ts';
import { projectPath } from '../support/material.ts';
import {
  alternate,
  alternateNamed,
  c64cpm,
  type Job,
  newFolder,
  otherC64cpm,
  peakMegabytes,
  printTable,
  ROUNDS,
  speedAgainst,
  timeAndCpuAgainst,
} from './measure.ts';
import { onC64cpm, ownWorkload } from './workloads.ts';

export function startUp() {
  const cwd = newFolder();
  const RET = 0xc9;
  writeFileSync(join(cwd, 'P.COM'), Uint8Array.of(RET));
  // Under other flags V8 refuses what the build has cached, as another version of Node does.
  const [node, ...words] = c64cpm('run', 'P.COM');
  const stranger = { words: [node, '--max-old-space-size=999', ...words], cwd };
  const cache = newFolder('cache');
  const jobs = {
    'node -e 0': { words: [process.execPath, '-e', '0'] },
    'run of a program that only returns': { words: c64cpm('run', 'P.COM'), cwd },
    'the same on the other c64cpm': otherC64cpm && { words: otherC64cpm('run', 'P.COM'), cwd },
    'under another Node, first run': { ...stranger, cache: () => newFolder('cache') },
    'under another Node, repeated': { ...stranger, cache: () => cache },
    'under another Node, no cache': stranger,
    'boot with DIR from a pipe': { words: c64cpm('boot'), input: 'DIR\n' },
  };
  const times = alternateNamed(jobs, 4 * ROUNDS + 1);
  printTable('Start-up', [
    ['Job', 'Time', 'Time; CPU against Node'],
    ...Object.entries(times).map(([name, time]) => [name, time.text, timeAndCpuAgainst(time, times['node -e 0'])]),
  ]);
}

function folderWithText(bytes: number) {
  const folder = newFolder();
  const line = (index: number) => `${String(index).padStart(8, '0')} is the number of this line.\n`;
  const lines = Array.from({ length: Math.ceil(bytes / (line(0).length + 1)) }, (_, index) => line(index));
  writeFileSync(join(folder, 'text.txt'), lines.join(''));
  return folder;
}

const onFolder = (cwd: string, lines: string[], launch = c64cpm, ...options: string[]): Job => ({
  words: launch('boot', '--drive', 'B=.', ...options, ...lines.flatMap((line) => ['-c', line])),
  cwd,
});

const TYPE = 'TYPE B:TEXT.TXT';
const PIP = 'PIP B:COPY.TXT=B:TEXT.TXT';

export function consoleAndDisk() {
  const rows = Object.entries({ 'TYPE of 1 MB': TYPE, 'PIP of 1 MB': PIP }).map(([name, line]) => {
    const job = (launch: typeof c64cpm, ...options: string[]) =>
      onFolder(folderWithText(1 << 20), [line], launch, ...options);
    const { ours, interpreter, other } = alternateNamed({
      ours: job(c64cpm),
      interpreter: job(c64cpm, '--engine', 'interpreter'),
      other: otherC64cpm && job(otherC64cpm),
    });
    const peak = `${peakMegabytes(job(c64cpm))}`;
    return [name, ours.text, other?.text, speedAgainst(ours, other), timeAndCpuAgainst(ours, interpreter), peak];
  });
  printTable('Console and disk', [
    ['Job', 'Time', 'Other c64cpm', 'Speed against it', 'Time; CPU against the interpreter', 'Peak MB'],
    ...rows,
  ]);
}

export function memory() {
  const typing = (times: number) => onFolder(folderWithText(1 << 20), new Array(times).fill(TYPE));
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
  const jobs = sizes.map((bytes) => onFolder(folderWithText(bytes), [PIP]));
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

export function keys() {
  const cwd = newFolder();
  writeFileSync(join(cwd, 'P.COM'), assembleFile(projectPath('fixtures/bench/counting-wait.asm')).bytes);
  const job = { words: c64cpm('run', 'P.COM'), cwd, input: 'K' };
  const [{ text, stdout }] = alternate([job], Math.ceil(ROUNDS / 2));
  if (!stdout.startsWith('K')) throw new Error(`the waiting loop printed "${stdout}"`);
  printTable('A key for a loop that counts while it polls', [
    ['time', 'peak MB'],
    [text, `${peakMegabytes(job)}`],
  ]);
}
