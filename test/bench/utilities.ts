import { D64 } from '../../src/disk/d64.ts';
import { FileSystem } from '../../src/disk/file-system.ts';
import { numberedLines } from '../roms/utilities/samples.ts';
import { dataDisk, runGuest, systemDisk, withFiles } from '../support/guest.ts';
import { hasMaterial } from '../support/material.ts';
import { printTable } from './measure.ts';

const source = Array.from(
  { length: 300 },
  (_, index) => `L${index}:\tLXI\tH,L${index >> 1}+2\t;a note\n\tMOV\tA,M\n`,
).join('');
const files = { 'P.ASM': source, 'T.TXT': numberedLines(1000) };
const JOBS = {
  'ASM, 600 lines': ['ASM P.BBB'],
  'PIP, a plain copy': ['PIP B:U.TXT=B:T.TXT'],
  'PIP [NU]': ['PIP B:U.TXT=B:T.TXT[NU]'],
  'ED, 1000 substitutions': ['ED B:T.TXT', '#A', '1000sof^Zin^Z', 'E'],
};

/** Both run under Commodore's system, so that only the programs differ. */
export async function utilities() {
  if (!hasMaterial) return console.log('\nutilities: skipped, as C64CPM_MATERIAL is not set');
  const bundled = new FileSystem(new D64(systemDisk('bundled')));
  const ours = Object.fromEntries(['ASM.COM', 'PIP.COM', 'ED.COM'].map((name) => [name, bundled.read(name)]));
  const rows = [];
  for (const [name, script] of Object.entries(JOBS)) {
    const [mine, original] = await Promise.all(
      [ours, {}].map(async (programs) => {
        const drives = { A: withFiles(systemDisk('commodore'), programs), B: dataDisk(files) };
        const { status, reason, commands } = await runGuest(script, { drives });
        if (status !== 0) throw new Error(`${name}: ${reason}`);
        return commands.reduce((sum, { z80TStates }) => sum + z80TStates, 0);
      }),
    );
    rows.push([name, `${mine}`, `${original}`, mine / original]);
  }
  printTable('Utilities, in Z80 T-states', [['job', 'ours', "Commodore's", 'ratio'], ...rows]);
}
