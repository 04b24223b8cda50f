import { hasMaterial, hasProgram } from '../support/material.ts';
import { alternate, peakMegabytes, printTable } from './measure.ts';
import { allWorkloads, onC64cpm, onSimh, ownWorkload, type Workload } from './workloads.ts';

function againstSimh(workload: Workload, ...options: string[]) {
  const [ours, simh] = alternate([onC64cpm(workload, ...options), onSimh(workload)]);
  const [ourResult, simhResult] = [ours, simh].map(({ stdout }) =>
    workload.result.exec(stdout)?.[0].replace(/\s+/g, ''),
  );
  if (!ourResult || ourResult !== simhResult)
    throw new Error(`${workload.name}: we got ${ourResult}, SIMH ${simhResult}`);
  return { row: [ours.text, simh.text], speed: simh.seconds / ours.seconds };
}

export function compute() {
  if (!hasProgram('altairz80')) return console.log("\ncompute: skipped, as Debian's simh is not installed");
  const results = allWorkloads().map((workload) => ({
    name: workload.name,
    ...againstSimh(workload),
    peak: peakMegabytes(onC64cpm(workload)),
  }));
  const mean = Math.exp(results.reduce((sum, { speed }) => sum + Math.log(speed), 0) / results.length);
  const plain = againstSimh(ownWorkload('sieve'), '--engine', 'interpreter');
  printTable(`Compute: median (spread)${hasMaterial ? '' : '; three more need C64CPM_MATERIAL'}`, [
    ['workload', 'c64cpm', 'SIMH', 'speed against SIMH', 'peak MB'],
    ...results.map(({ name, row, speed, peak }) => [name, ...row, speed, `${peak}`]),
    ['geometric mean', '', '', mean],
    ['sieve, interpreter', ...plain.row, plain.speed],
  ]);
}
