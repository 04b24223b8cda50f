import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { boot, InputError, run } from '../../src/index.ts';
import { dataDisk } from '../support/guest.ts';
import { PROGRAMS } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

it('works again after a timeout in a hung program, by reset()', async () => {
  const cpm = await boot({ drives: { B: dataDisk(PROGRAMS) }, timeout: 2 });
  await expect(cpm.command('B:SPIN')).rejects.toMatchObject({ status: 124 });
  expect(cpm.registers).toMatchObject({ pc: 0x100, cpu6510: { pc: expect.any(Number) } });
  await cpm.reset();
  expect([cpm.atPrompt, (await cpm.command('B:WORK')).output]).toEqual([true, '.\n']);
  await cpm[Symbol.asyncDispose]();
  await expect(cpm.command('DIR')).rejects.toThrow('closed');
});

it('plays a game, and passes its output on as it comes', async () => {
  let heard = '';
  const cpm = await boot({
    drives: { B: dataDisk(PROGRAMS) },
    onOutput: (text) => {
      heard += text;
    },
  });
  await cpm.command('B:GAME', { until: '030' });
  await cpm.press('x');
  expect((await cpm.runFor(1)).output.match(/\d{3}/g).length).toBeGreaterThanOrEqual(10);
  expect((await cpm.waitFor('120')).output).toContain('[x]');
  await cpm.press('Q');
  await cpm.waitFor('A>');
  expect(heard).toBe(cpm.transcript);
  await cpm.close();
});

it('takes URLs as paths', async () => {
  const folder = pathToFileURL(`${scratchFolder({ ...PROGRAMS, 'a.txt': 'text\n' })}/`);
  const cpm = await boot({ drives: { B: folder } });
  expect(cpm.readText('B:A.TXT')).toBe('text\n');
  await cpm.close();
  expect(await run(new URL('WORK.COM', folder), [], { cwd: folder })).toMatchObject({ status: 0, output: '.' });
});

it.each([
  [() => boot({ drive: {} }), 'unknown option "drive" (did you mean "drives"?)'],
  [() => boot({ maxTstates: 1 }), 'did you mean "maxTStates"'],
  [() => boot({ roms: new URL('data:,') }), 'roms must be a file of this host'],
  [() => boot({ memory: 50 }), '20 to 48, 52 or 60'],
  [() => run('stat', [], { imput: '' }), 'did you mean "input"'],
  [() => run('nothing'), 'neither a file nor a bundled utility'],
])('refuses bad call %#', async (call, message) => {
  const error = await call().catch((each) => each);
  expect([error instanceof InputError, error.message]).toEqual([true, expect.stringContaining(message)]);
});

it("shows the Z80's memory of a 60K system, where the 6510 has chips and ROM", async () => {
  const cpm = await boot({ memory: 60 });
  const [low, high] = cpm.readMemory(6, 2);
  cpm.writeMemory(0xc012, [0x5a]);
  expect([...cpm.readMemory(low + 256 * high, 1), ...cpm.readMemory(0xc012, 1)]).toEqual([0xc3, 0x5a]);
  await cpm.close();
});

it('lets no mistyped call pass for a check', async () => {
  const cpm = await boot();
  const calls = [cpm.waitFor(undefined), cpm.command('DIR', { untill: 'x' }), cpm.command(), cpm.press(3), boot(null)];
  const errors = await Promise.all(calls.map((call) => call.catch((error) => error)));
  expect(errors.map(({ name }) => name)).toEqual(calls.map(() => 'InputError'));
  await cpm.close();
  expect((await run('stat', [], { cwd: scratchFolder(), failOn: [/^D:/y] })).status).toBe(3);
});
