import { expect, it } from 'vitest';
import { boot, InputError } from '../../src/index.ts';
import { filesIn } from '../support/cli.ts';
import { dataDisk } from '../support/guest.ts';
import { PROGRAMS } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

const withPrograms = (options = {}) => boot({ drives: { B: dataDisk(PROGRAMS) }, ...options });

it('runs commands and types keys', async () => {
  const cpm = await withPrograms();
  expect(await cpm.command('DIR *.ASM')).toEqual({ output: 'A: HELLO    ASM\n', z80TStates: expect.any(Number) });
  await cpm.command('B:POLL');
  expect(cpm.atPrompt).toBe(false);
  await cpm.type('<RETURN>');
  expect([cpm.atPrompt, cpm.screen(), cpm.transcript]).toEqual([
    true,
    expect.stringContaining('A>B:POLL'),
    expect.stringMatching(/^c64cpm/),
  ]);
  expect((await cpm.command('NONSUCH')).failure).toContain('NONSUCH?');
  expect(cpm.counts.z80TStates).toBeGreaterThan(0);
  await cpm.close();
  await expect(cpm.command('DIR')).rejects.toThrow('closed');
});

it('waits for text, and rejects if it cannot come', async () => {
  const cpm = await withPrograms({ timeout: 5 });
  await cpm.command('DIR');
  await expect(cpm.waitFor('never')).rejects.toMatchObject({ status: 1 });
  await cpm.command('B:BABBLE', { until: 'xx' });
  expect((await cpm.waitFor(/x{5000}/)).output.length).toBeGreaterThan(4999);
  await cpm.close();
});

it('reads and writes files and memory', async () => {
  const folder = scratchFolder();
  const cpm = await boot({ drives: { B: folder } });
  await cpm.writeFile('B:T.TXT', 'one\n');
  await cpm.command('PIP B:U.TXT=B:T.TXT[U]');
  expect([cpm.readText('B:U.TXT'), cpm.readFile('B:U.TXT').length, cpm.listFiles('B').length]).toEqual([
    'ONE\n',
    128,
    2,
  ]);
  cpm.writeMemory(0x4000, [1, 2]);
  expect([...cpm.readMemory(0x5000, 2, '6510')]).toEqual([1, 2]);
  await cpm.close();
  expect(filesIn(folder)).toEqual({ 't.txt': 'one\n', 'u.txt': 'ONE\n' });
});

it('keeps several machines apart, and resumes one', async () => {
  const [first, second] = await Promise.all([boot(), boot()]);
  await Promise.all([first.command('ERA *.COM'), second.command('ERA *.ASM')]);
  const third = await boot({ state: await first.saveState() });
  expect([first, second, third].map((cpm) => cpm.listFiles().length)).toEqual([1, 13, 1]);
  expect(third.counts).toEqual(first.counts);
});

it('rejects with the status that the command line would give', async () => {
  await expect(boot({ drives: { A: 'no such.d64' } })).rejects.toThrow(InputError);
  await expect(boot({ video: 'secam' })).rejects.toThrow('video must be one of');
  await expect((await withPrograms()).command('B:HALT')).rejects.toMatchObject({ status: 4 });
  await expect((await withPrograms({ maxTStates: 1e7 })).command('B:SPIN')).rejects.toMatchObject({ status: 124 });
});
