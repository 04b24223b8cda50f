import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasProgram } from '../support/material.ts';
import {
  alternateNamed,
  c64cpm,
  geometricMean,
  isChosen,
  type Job,
  newFolder,
  otherC64cpm,
  peakMegabytes,
  printTable,
  ROUNDS,
  speedAgainst,
  timeAndCpuAgainst,
  timed,
} from './measure.ts';
import { BDS_C, hasCompilers, PRODUCT, type Toolchain, toolchains, workFolder } from './toolchains.ts';

const SCRIPTED_BUILDS = 20;
/** Runs that fill the cache before a repeated build is timed. */
const EARLIER_RUNS = 1;

type Launcher = (...words: string[]) => string[];
type Way = (launch: Launcher, toolchain: Toolchain, ...options: string[]) => Job;

/** A folder drive writes a new file's name in lower case. */
const pathIn = (cwd: string, name: string) =>
  join(cwd, readdirSync(cwd).find((each) => each.toUpperCase() === name) ?? name);

function asProcesses(prefix: string[], toolchain: Toolchain, times = 1): Job {
  const cwd = workFolder(toolchain);
  const commands = toolchain.commands
    .map((command) => command.split(' '))
    .map(([program, ...tail]) => [...prefix, pathIn(cwd, `${program}.COM`).slice(cwd.length + 1), ...tail]);
  const [words, ...later] = new Array(times).fill(commands).flat();
  return { words, later, cwd };
}

const throughRun: Way = (launch, toolchain, ...options) => asProcesses(launch('run', ...options), toolchain);

const asScript: Way = (launch, toolchain, ...options) => ({
  words: launch('boot', '--drive', 'B=.', ...options),
  input: ['B:', ...new Array(SCRIPTED_BUILDS).fill(toolchain.commands).flat(), ''].join('\n'),
  cwd: workFolder(toolchain),
});

/** A build that went wrong might be quick. */
function checkProducts({ name, result }: Toolchain, jobs: Job[]) {
  const products = jobs.map(({ cwd = '' }) => pathIn(cwd, PRODUCT));
  const sizes = products.map((path) => readFileSync(path).length);
  if (new Set(sizes).size > 1) throw new Error(`${name}: the programs that were built have ${sizes} bytes`);
  for (const path of result ? products : []) {
    const { stdout } = timed({ words: c64cpm('run', path), cwd: newFolder() });
    if (!result?.test(stdout)) throw new Error(`${name}: ${path} printed ${stdout}`);
  }
}

function measure(name: string, toolchain: Toolchain, way: Way, rounds: number) {
  const cache = newFolder('cache');
  const jobs = {
    other: otherC64cpm && way(otherC64cpm, toolchain),
    plain: way(c64cpm, toolchain),
    first: { ...way(c64cpm, toolchain), cache: () => newFolder('cache') },
    repeated: { ...way(c64cpm, toolchain), cache: () => cache },
    interpreter: way(c64cpm, toolchain, '--engine', 'interpreter'),
    ntvcm: hasProgram('ntvcm') && asProcesses(['ntvcm'], toolchain, way === asScript ? SCRIPTED_BUILDS : 1),
  };
  for (let run = 0; run < EARLIER_RUNS; run++) timed(jobs.repeated);
  const times = alternateNamed(jobs, rounds);
  checkProducts(toolchain, Object.values(jobs).filter(Boolean) as Job[]);
  return { name, times, peak: Math.max(...[jobs.plain, jobs.first].map(peakMegabytes)) };
}

export function builds() {
  const singles = toolchains()
    .filter(isChosen)
    .map((toolchain) => measure(toolchain.name, toolchain, throughRun, ROUNDS));
  const name = `Script of ${SCRIPTED_BUILDS} builds`;
  const script = hasCompilers && isChosen({ name }) ? [measure(name, BDS_C, asScript, Math.ceil(ROUNDS / 2))] : [];
  const results = [...singles, ...script];
  const ways = ['plain', 'first', 'repeated'];

  printTable(`Builds: median (spread)${hasCompilers ? '' : '; the others need C64CPM_MATERIAL/compilers'}`, [
    ['Job', 'No cache', 'Repeated', 'Other c64cpm', 'ntvcm', 'Peak MB'],
    ...results.map(({ name, times, peak }) => [
      name,
      ...['plain', 'repeated', 'other', 'ntvcm'].map((way) => times[way]?.text),
      `${peak}`,
    ]),
  ]);
  const speeds = ({ times }: (typeof results)[number]) => ways.map((way) => speedAgainst(times[way], times.other));
  const row = (result: (typeof results)[number]) => [
    result.name,
    ...speeds(result),
    timeAndCpuAgainst(result.times.plain, result.times.interpreter),
  ];
  printTable('Builds: speed against the other c64cpm', [
    ['Job', 'No cache', 'Empty cache', 'Repeated', 'Time; CPU against the interpreter'],
    ...singles.map(row),
    ['Geometric mean', ...ways.map((_, index) => geometricMean(singles.map((each) => speeds(each)[index])))],
    ...script.map(row),
  ]);
}
