import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cli, filesIn } from '../support/cli.ts';
import { runGuest } from '../support/guest.ts';
import { scratchFolder } from '../support/scratch.ts';
import { calls } from './calls.ts';

const SHELF = { 'one/a.dat': '1', 'two/a.dat': '2', 'two/b.dat': '2', 'two/c.dat': '2', 'work/c.dat': 'w' };
const record = (text: string) => text.padEnd(128, '\0');

async function withShelf(script: string[], files = {}, settings = {}) {
  const folder = scratchFolder({ ...SHELF, ...files });
  const searchFolders = [join(folder, 'one'), join(folder, 'two')];
  const result = await runGuest(script, { drives: { A: join(folder, 'work') }, searchFolders, ...settings });
  expect(filesIn(folder)).toMatchObject(SHELF);
  const { 'go.com': _, 'c.dat': __, ...made } = filesIn(join(folder, 'work'));
  return { ...result, made };
}

it('opens what the folder lacks from the first folder that has it, and lists none of it', async () => {
  const steps = [...'ABCD'].flatMap((name) => [`open ${name}.DAT`, `read ${name}.DAT`]);
  const script = ['GO', ';@expect /^12w\\?\\?$/', 'TYPE B.DAT', ';@expect /^2$/', 'DIR', ';@reject /[AB] +DAT/'];
  const after = ['DIR B.DAT', ';@expect NO FILE', 'STAT *.DAT', ';@reject B.DAT', 'ERA B.DAT'];
  expect(await withShelf([...script, ...after], { 'work/go.com': calls(...steps) })).toMatchObject({
    status: 0,
    warnings: [],
    made: {},
  });
});

it('goes on reading a file across a search, a reset and writes', async () => {
  const steps = [
    'open BIG.DAT',
    'search B??.DAT',
    'reset',
    'make N',
    'write N n 200',
    'close N',
    ...Array(514).fill('read BIG.DAT'),
  ];
  const big = Buffer.concat([Buffer.alloc(65_536, 'a'), Buffer.alloc(128, 'b')]);
  const result = await withShelf(['GO', ';@expect /a{512}b\\?$/'], {
    'work/go.com': calls(...steps),
    'two/big.dat': big,
  });
  expect([result.status, Object.keys(result.made)]).toEqual([0, ['n']]);
});

it('writes to the current folder, be it in place or anew', async () => {
  const steps = [
    'open A.DAT',
    'write A.DAT x',
    'close A.DAT',
    'open B.DAT',
    'erase B.DAT',
    'make B.DAT',
    'write B.DAT y',
    'close B.DAT',
  ];
  const { made } = await withShelf(['GO'], { 'work/go.com': calls(...steps) });
  expect(made).toEqual({ 'a.dat': record('x'), 'b.dat': record('y') });
});

it('keeps a borrowed file out of the folder across a snapshot', async () => {
  const folder = scratchFolder({
    ...SHELF,
    'work/go.com': calls('open A.DAT', 'key', 'read A.DAT', 'make N', 'close N'),
  });
  const [drives, state] = [{ A: join(folder, 'work') }, join(folder, 'state')];
  await runGuest(['GO', ';@quit'], { drives, searchFolders: [join(folder, 'one')], saveState: state });
  expect((await runGuest([';@keys k', ';@expect 1'], { drives, loadState: state })).status).toBe(0);
  expect(Object.keys(filesIn(drives.A))).toEqual(['c.dat', 'go.com', 'n']);
});

it("run finds the program's overlays, and the bundled utilities for a job", () => {
  const folder = scratchFolder({
    'tools/go.com': calls('open GO.OVR', 'read GO.OVR'),
    'tools/go.ovr': 'O',
    'work/job.sub': 'ASM T\nLOAD T\n',
    'work/t.asm': ' org 100h\n ret\n end\n',
  });
  const cwd = join(folder, 'work');
  expect(cli(['run', '../tools/go.com'], { cwd })).toEqual({ status: 0, stdout: 'O', stderr: '' });
  expect(cli(['run', 'submit', 'job'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(Object.keys(filesIn(cwd))).toEqual(['job.sub', 't.asm', 't.com', 't.hex', 't.prn']);
});
