import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { D64 } from '../../../src/disk/d64.ts';
import { FileSystem } from '../../../src/disk/file-system.ts';
import { systemMemoryK } from '../../../src/disk/system-disk.ts';
import { dataDisk, lacks, runGuest, SYSTEMS, systemDisk, withFiles } from '../../support/guest.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { someBytes } from './samples.ts';
import { describeScenarios } from './scenarios.ts';

const keys = (text: string) => `;@keys ${text}`;
const returns = (count: number) => new Array(count).fill('');
const contentOf = (run, letter) => run.session.drives.volume(letter).content().bytes;

describeScenarios({
  'SYSGEN: disk to disk': { script: ['A:SYSGEN', '@A', '', '@X', '@B', '', ''] },
  'SYSGEN: bad files': { files: { SHORT: someBytes(256) }, script: ['A:SYSGEN SHORT', 'A:SYSGEN NONE'], status: 3 },
  'COPY: the menus': { script: ['A:COPY', '@71x ', '@2 ', '@3 ', '@4'] },
  'COPY: system tracks and a backup': { script: ['A:COPY', '@3', '', '', '@x2', ...returns(12), '@4'] },
  'CONFIG: settings': { script: ['A:CONFIG', '@91232', '@167'] },
  'CONFIG: function keys': { script: ['A:CONFIG', '@408', 'PIP', '@1DIRX^H *.*^Z', '@97', '@<F1>', ''] },
  'CONFIG: key codes': { script: ['A:CONFIG', '@5', '@^B', 'X55', '@!', '', '', '', '@7'] },
});

describe('MOVCPM', () => {
  it.each([20, 21, 33, 44, 47, 48])('starts a %iK system at once', async (size) => {
    const run = await runGuest([`MOVCPM ${size}`, 'DIR *.ASM']);
    expect(run.output).toContain(`CONSTRUCTING ${size}k CP/M vers 2.2`);
    expect(run.output).toContain(`c64cpm ${size}K CP/M 2.2\n\nA>DIR *.ASM\nA: HELLO    ASM`);
    expect(run.session.cpm.layout?.ccp).toBe(0x3400 + (size - 20) * 0x400);
  });

  it('keeps a system for SYSGEN, which may write it to the running disk', async () => {
    const run = await runGuest(['MOVCPM 32 *', 'SYSGEN', '', keys('A'), '', '', 'STAT', '^C', 'DIR *.ASM']);
    expect(run.output).toContain('READY FOR "SYSGEN" OR\n"SAVE 37 CPM32.COM"');
    expect([run.status, run.output]).toEqual([0, expect.stringContaining('c64cpm 32K')]);
    expect((await runGuest([], { drives: { A: contentOf(run, 'A') } })).transcript).toContain('c64cpm 32K');
  });

  it.each([[['SYSGEN CPM24.COM']], [['DDT CPM24.COM', 'G0', 'SYSGEN', '']]])('saves a system for %j', async (lines) => {
    const script = ['MOVCPM 24 *', 'SAVE 37 CPM24.COM', 'STAT', ...lines, keys('B'), '', ''];
    const run = await runGuest(script, { drives: { B: systemDisk('bundled') } });
    expect([run.status, systemMemoryK(new D64(contentOf(run, 'B')))]).toEqual([0, 24]);
  });

  it.each(['19', '49', 'X', '300', '32K'])('refuses the size %s', async (size) => {
    const { output, status } = await runGuest([`MOVCPM ${size}`]);
    expect([status, output]).toEqual([3, expect.stringContaining('INVALID MEMORY SIZE')]);
  });
});

describe.each(SYSTEMS)('under the %s system', (system) => {
  const test = it.skipIf(lacks(system));
  const ours = new FileSystem(new D64(systemDisk('bundled')));
  const master = () =>
    withFiles(
      systemDisk(system),
      Object.fromEntries(['COPY.COM', 'CONFIG.COM', 'SYSGEN.COM'].map((name) => [name, ours.read(name)])),
    );
  const namesOn = (bytes: Uint8Array) => new FileSystem(new D64(bytes)).list().map(({ name }) => name);

  test('COPY formats and backs up with one drive', async () => {
    const folder = scratchFolder({ 'master.d64': master(), 'slave.d64': D64.blank().bytes });
    const insert = (name: string) => [`;@insert A=${join(folder, name)}.d64`, ''];
    const rounds = new Array(5).fill([...insert('master'), ...insert('slave')]).flat();
    const script = ['COPY', keys('1'), ...insert('slave'), keys('x2'), '', ...rounds, keys('x4')];
    expect((await runGuest(script, { drives: { A: join(folder, 'master.d64') } })).status).toBe(0);
    expect(namesOn(new Uint8Array(readFileSync(join(folder, 'slave.d64'))))).toEqual(namesOn(master()));
    expect((await runGuest(['STAT'], { drives: { A: join(folder, 'slave.d64') } })).status).toBe(0);
  });

  test('COPY B: formats, copies the system and backs up with two drives', async () => {
    const drives = { A: master(), B: dataDisk({ OLD: 'old' }) };
    const formatted = await runGuest(['COPY B:', keys('1'), '', keys('x3'), '', '', keys('x4')], { drives });
    expect((await runGuest(['DIR'], { drives: { A: contentOf(formatted, 'B') } })).output).toBe('A>DIR\nNO FILE\nA>');
    const copied = await runGuest(['COPY B:', keys('2'), '', '', '', keys('x4')], { drives });
    expect([copied.status, namesOn(contentOf(copied, 'B'))]).toEqual([0, namesOn(master())]);
  });

  test('COPY fails on a protected disk', async () => {
    const run = await runGuest(['COPY', keys('1'), '', keys('x4')], { drives: { A: master() }, writeProtect: ['A'] });
    expect([run.status, run.output]).toEqual([3, expect.stringContaining('I CANNOT FORMAT THIS DISK!')]);
  });

  test('CONFIG saves what the next boot uses', async () => {
    const script = ['CONFIG', keys('1241'), 'DIR *.ASM', keys('95!'), '2A', '', '', keys('67')];
    const A = contentOf(await runGuest(script, { drives: { A: master() } }), 'A');
    const { output, session } = await runGuest([keys('<F1>'), 'CONFIG', keys('7')], { drives: { A } });
    expect(output).toMatch(/^A>DIR \*\.ASM\nA: .*DRIVES: {2}2\n {2}PRINTER TYPE: {2}4022/s);
    expect(session.machine.memory.ram[0x0d00 + 0x38 * 4 + 2]).toBe(0x2a);
  });

  test('SYSGEN survives writing a system of another size to the running disk', async () => {
    const run = await runGuest(['MOVCPM 40 *', 'SYSGEN', '', keys('A'), '', '', '^C', 'STAT'], {
      drives: { A: master() },
    });
    expect([run.status, run.session.cpm.layout?.ccp]).toEqual([0, 0x8400]);
  });
});

it('COPY leaves a folder alone', async () => {
  const B = scratchFolder({ 'keep.txt': 'keep\n' });
  const run = await runGuest(['COPY B:', keys('2'), '', '', '', keys('x4')], { drives: { B } });
  expect([run.status, readFileSync(join(B, 'keep.txt'), 'utf8')]).toEqual([3, 'keep\n']);
});
