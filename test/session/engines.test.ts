import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Job } from '../../src/cli/job.ts';
import { performScript } from '../../src/cli/script-job.ts';
import { USUAL_TUNING } from '../../src/cpu/z80/translator/translator.ts';
import { scriptOfFile } from '../../src/script/script.ts';
import { projectPath } from '../support/material.ts';

Object.assign(USUAL_TUNING, { warmUpTStates: 0, hotCount: 20, price: 0 });

const scripts = ['fixtures/scripts', 'docs/example/tests'].flatMap((folder) =>
  readdirSync(projectPath(folder)).flatMap((name) => (name.endsWith('.sub') ? `${folder}/${name}` : [])),
);

async function play(path: string, engine: 'auto' | 'interpreter') {
  let [transcript, machine] = ['', undefined];
  const job = new Job(
    { engine, save: false },
    {
      print(text) {
        transcript += text;
      },
      warn() {},
      failed() {},
    },
  );
  const report = await job.perform(() =>
    performScript(job, scriptOfFile(projectPath(path)), ({ session }) => {
      machine = session.machine;
    }),
  );
  const { memory, ...state } = machine.saveState();
  return [{ report, transcript, state, ram: Buffer.from(memory.ram).toString('hex') }, machine.z80.translator];
}

it.each(scripts)('%s ends in the same state under both engines', async (path) => {
  const [plain] = await play(path, 'interpreter');
  const [translated, translator] = await play(path, 'auto');
  expect([plain.report.status, translator.translatedInstructions > 100]).toEqual([0, true]);
  expect(translated).toEqual(plain);
});
