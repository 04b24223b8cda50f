import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PROGRAMS } from '../support/programs.ts';
import { hasTmux, Window } from '../tui/tmux.ts';
import { newFolder, printTable } from './measure.ts';

const SETTLING_MS = 8000;
const MEASURED_SECONDS = 15;
/** Linux counts a process's time in hundredths of a second. */
const TICKS_PER_SECOND = 100;

function cpuSeconds(pid: number) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'latin1').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / TICKS_PER_SECOND;
}

async function inWindow(options: string[], line: string, measure: (window: Window) => Promise<number>) {
  const folder = newFolder();
  for (const [name, bytes] of Object.entries(PROGRAMS)) writeFileSync(join(folder, name), bytes);
  const window = new Window(folder, ['boot', '--drive', 'B=.', '--report', '.report', ...options]);
  try {
    await window.shows('A>');
    window.type(`${line}\r`);
    await sleep(SETTLING_MS);
    return await measure(window);
  } finally {
    window.close();
  }
}

async function shareOfACore({ pid }: Window) {
  const before = cpuSeconds(pid);
  await sleep(1000 * MEASURED_SECONDS);
  return (100 * (cpuSeconds(pid) - before)) / MEASURED_SECONDS;
}

/** Two runs of different lengths, so that the start cancels out. */
async function realSpeed() {
  const run = async (seconds: number) => {
    const startMs = performance.now();
    let hostSeconds = 0;
    const emulatedSeconds = await inWindow(['--speed', 'real'], 'B:SPIN', async (window) => {
      await sleep(1000 * seconds);
      hostSeconds = (performance.now() - startMs) / 1000;
      process.kill(window.pid, 'SIGTERM');
      await window.shows('the shell is back');
      return JSON.parse(readFileSync(join(window.folder, '.report'), 'utf8')).emulatedSeconds;
    });
    return { hostSeconds, emulatedSeconds };
  };
  const [short, long] = [await run(0), await run(2 * MEASURED_SECONDS)];
  return (long.emulatedSeconds - short.emulatedSeconds) / (long.hostSeconds - short.hostSeconds);
}

export async function terminal() {
  if (!hasTmux || !existsSync('/proc/self/stat')) return console.log('\nterminal: skipped, as it needs tmux and Linux');
  printTable('The terminal', [
    ['% of a core, at the prompt', await inWindow([], '', shareOfACore)],
    ['% of a core, polling', await inWindow([], 'B:POLL', shareOfACore)],
    ['% of a core, polling and counting', await inWindow([], 'B:COUNT', shareOfACore)],
    ['--speed real, emulated s for each s', (await realSpeed()).toFixed(3)],
  ]);
}
