import { hasMaterial, hasProgram } from '../support/material.ts';
import {
  alternate,
  geometricMean,
  isChosen,
  peakMegabytes,
  printTable,
  speedAgainst,
  timeAndCpuAgainst,
} from './measure.ts';
import { allWorkloads, onC64cpm, onSimh, type Workload } from './workloads.ts';

function measure(workload: Workload) {
  const [ours, simh] = alternate([onC64cpm(workload), onSimh(workload)]);
  // The interpreter is so far behind that one run tells.
  const [interpreter] = alternate([onC64cpm(workload, '--engine', 'interpreter')], 1);
  const results = [ours, interpreter, simh].map(({ stdout }) => workload.result.exec(stdout)?.[0].replace(/\s+/g, ''));
  if (!results[0] || new Set(results).size > 1)
    throw new Error(`${workload.name}: our engines and SIMH got ${results.join(', ')}`);
  return { name: workload.name, ours, simh, interpreter, peak: peakMegabytes(onC64cpm(workload)) };
}

export function compute() {
  if (!hasProgram('altairz80')) return console.log("\ncompute: skipped, as Debian's simh is not installed");
  const results = allWorkloads().filter(isChosen).map(measure);
  const mean = (engine: 'ours' | 'interpreter') =>
    geometricMean(results.map((each) => speedAgainst(each[engine], each.simh)));
  printTable(`Compute: median (spread)${hasMaterial ? '' : '; three more need C64CPM_MATERIAL'}`, [
    ['Workload', 'c64cpm', 'SIMH', 'Against SIMH', 'Interpreter', 'Time; CPU against it', 'Peak MB'],
    ...results.map(({ name, ours, simh, interpreter, peak }) => [
      name,
      ours.text,
      simh.text,
      speedAgainst(ours, simh),
      speedAgainst(interpreter, simh),
      timeAndCpuAgainst(ours, interpreter),
      `${peak}`,
    ]),
    ['Geometric mean', '', '', mean('ours'), mean('interpreter')],
  ]);
}
