import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { boot, RunError, run } from '../../src/index.ts';
import { cli } from '../support/cli.ts';
import { PROGRAMS, peeker } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

const MANY_FILES = Object.fromEntries(Array.from({ length: 600 }, (_, number) => [`z${number}.txt`, `${number}\n`]));
const LIMIT = 30_000_000;

/** A program, its line of input, and what must come of it. */
const CASES = [
  { name: 'WORK', status: 0, output: '.' },
  { name: 'LINE', input: 'Hello', status: 0, output: 'Hello[Hello]' },
  { name: 'LINE', status: 5, output: '' },
  { name: 'FAIL', status: 3, output: '' },
  { name: 'HALT', status: 4, output: '' },
  { name: 'SPIN', status: 124, output: '' },
  { name: 'PEEK', status: 0, output: '9', files: { ...MANY_FILES, 'peek.com': peeker('Z99     TXT') } },
];

const afterCommand = (transcript, name) => transcript.split(`A>${name}\n`)[1].replace(/\nA>$/, '');

async function throughLibrary(cwd, name, input) {
  const cpm = await boot({ drives: { A: cwd }, maxTStates: LIMIT });
  let status = 0;
  try {
    const { failure } = await cpm.command(name);
    if (input) await cpm.command(input);
    status = failure ? 3 : cpm.atPrompt ? 0 : 5;
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    status = error.status;
  }
  await cpm.close();
  return { status, output: afterCommand(cpm.transcript, name) };
}

it.each(CASES)(
  '$name ends with status $status through every front end',
  async ({ name, input, files, ...expected }) => {
    const cwd = scratchFolder({ ...PROGRAMS, ...files });
    const script = join(scratchFolder(), 'case.sub');
    writeFileSync(
      script,
      [`;@boot "${cwd}" --max-tstates ${LIMIT} --report case.json`, name, ...(input ? [input] : [])].join('\n'),
    );
    const reported = () => JSON.parse(readFileSync(script.replace(/sub$/, 'json'), 'utf8'));

    const booted = cli(['boot', '--script', script]);
    const bootReport = reported();
    expect({ status: booted.status, output: afterCommand(booted.stdout, name) }).toEqual(expected);

    writeFileSync(script.replace(/sub$/, 'out'), booted.stdout);
    expect([cli(['test', script]).status, reported()]).toEqual([expected.status === 0 ? 0 : 1, bootReport]);

    const ran = cli(['run', '--max-tstates', String(LIMIT), '--report', script.replace(/sub$/, 'json'), name], {
      cwd,
      input: input ?? '',
    });
    expect({ status: ran.status, output: ran.stdout }).toEqual(expected);
    const [{ z80TStates }] = reported().commands;
    expect(await run(name, [], { cwd, input, maxTStates: LIMIT })).toMatchObject({ ...expected, z80TStates });

    expect(await throughLibrary(cwd, name, input)).toEqual(expected);
  },
);
