import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { D64 } from '../../../src/disk/d64.ts';
import { FileSystem } from '../../../src/disk/file-system.ts';
import { cpmText } from '../../../src/host/text.ts';
import { dataDisk, type Files, runGuest, type System, systemDisk } from '../../support/guest.ts';
import { hasMaterial } from '../../support/material.ts';

export interface Scenario {
  /** Runs on drive B, with the programs on A. `@X` is short for `;@keys X`. */
  script: string[];
  files?: Files;
  /** With our programs. */
  status?: number;
  /** Why the original's result is another. Each such reason is in docs/differences.md. */
  differs?: string;
  /** What else depends on the system or on the program's size. */
  ignore?: RegExp;
}

const BANNERS =
  /^(CP\/M ASSEMBLER.*|c64cpm (8080 ASSEMBLER|DDT|SYSGEN|COPY UTILITY|I\/O CONFIGURATION UTILITY)|DDT VERS.*|COMMODORE 64 (SYSGEN|COPY|I\/O).*)$/gm;

/** A system disk that holds only the programs of `maker` which the scenario names. */
function diskWithPrograms(system: System, maker: System, { script, files }: Scenario) {
  const image = systemDisk(system);
  const [target, source] = [image, systemDisk(maker)].map((bytes) => new FileSystem(new D64(bytes)));
  const text = [...script, ...Object.values(files ?? {}).filter((each) => typeof each === 'string')].join('\n');
  for (const file of target.list()) target.remove(file);
  for (const file of source.list()) {
    if (text.includes(`A:${file.name.replace('.COM', '')}`)) target.write(file.name, source.read(file));
  }
  return image;
}

function describeFiles(after: FileSystem, before: FileSystem) {
  const lines = after.list().map((file) => {
    const bytes = after.read(file);
    const old = before.find(file.name, file.user);
    const title = `${file.user}:${file.name}${file.readOnly ? ' R/O' : ''}${file.system ? ' SYS' : ''}`;
    if (old && Buffer.compare(before.read(old), bytes) === 0) return `--- ${title}, as before`;
    const text = cpmText('X.TXT', bytes, 'auto');
    const digest = createHash('sha256').update(text ?? bytes);
    const isShown = text !== undefined && text.length < 2000;
    return `--- ${title}, ${bytes.length} bytes\n${isShown ? text.replaceAll('\r\n', '\n') : digest.digest('hex')}`;
  });
  return lines.sort().join('\n');
}

export async function play(scenario: Scenario, system: System = 'bundled', maker: System = 'bundled') {
  const B = dataDisk(scenario.files);
  const script = ['B:', ...scenario.script.map((line) => line.replace(/^@/, ';@keys '))];
  const run = await runGuest(script, { drives: { A: diskWithPrograms(system, maker, scenario), B }, keepGoing: true });
  const output = run.output.replace(BANNERS, '(banner)').replace(scenario.ignore ?? /$^/, '...');
  const printed = run.printed && `--- printer\n${run.printed}\n`;
  return { ...run, result: `${output}\n${printed}${describeFiles(run.files('B'), new FileSystem(new D64(B)))}` };
}

/** Ours must give the recorded result and, where Commodore's disk is at hand, the same in all four pairings. */
export function describeScenarios(scenarios: Record<string, Scenario>) {
  describe.each(Object.entries(scenarios))('%s', (_, scenario) => {
    it('gives the recorded result', async () => {
      const { result, status } = await play(scenario);
      expect(result).toMatchSnapshot();
      expect(status).toBe(scenario.status ?? 0);
    });

    it.skipIf(!hasMaterial)("is the same under Commodore's system", async () => {
      expect((await play(scenario, 'commodore')).result).toBe((await play(scenario)).result);
    });

    it.skipIf(!hasMaterial || scenario.differs)('is what the original does, under both systems', async () => {
      const { result } = await play(scenario);
      expect(result).toBe((await play(scenario, 'commodore', 'commodore')).result);
      expect(result).toBe((await play(scenario, 'bundled', 'commodore')).result);
    });
  });
}
