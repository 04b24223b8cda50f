import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { boot } from '../../src/index.ts';
import { cli, filesIn } from '../support/cli.ts';
import { lacks, runGuest, SYSTEMS, systemDisk } from '../support/guest.ts';
import { scratchFolder } from '../support/scratch.ts';
import { calls, manyFiles } from './calls.ts';

it('gives every front end the last of 600 files, and says nothing of the others', async () => {
  const cwd = scratchFolder({
    ...manyFiles(600, 'z'),
    'much-too-long.txt': '',
    'accent.txt': 'é',
    'peek.com': calls('search ????????.???'),
  });
  const quietly = { status: 0, stdout: expect.stringContaining('z599.txt\n'), stderr: '' };
  expect(cli(['boot', '--drive', 'B=.', '-c', 'TYPE B:Z599.TXT'], { cwd })).toEqual(quietly);
  expect(cli(['run', 'pip', 'con:=z599.txt'], { cwd })).toEqual(quietly);
  expect(cli(['run', 'peek'], { cwd })).toEqual({ status: 0, stdout: '', stderr: '' });
  const cpm = await boot({ drives: { B: cwd } });
  onTestFinished(() => cpm.close());
  expect(Buffer.from(await cpm.readFile('B:Z300.TXT')).toString()).toMatch(/^z300.txt/);
  expect((await cpm.command('TYPE B:Z599.TXT')).output).toBe('z599.txt\n');
  await cpm.writeFile('B:Z301.TXT', 'new\n');
  await cpm.close();
  const files = filesIn(cwd);
  expect([files['z301.txt'], Object.keys(files).length]).toEqual(['new\n', 603]);
});

it('gives a wildcard all of its files, or fails', () => {
  const folder = scratchFolder({ ...manyFiles(600, 'in/f'), 'out/keep': '' });
  const copy = (pattern: string) =>
    cli(['run', '--drive', 'B=../out', 'pip', `b:=a:${pattern}`], { cwd: join(folder, 'in') });
  expect(copy('f59*.txt')).toMatchObject({ status: 0, stderr: '' });
  expect(filesIn(join(folder, 'out'))).toMatchObject({ 'f590.txt': 'in/f590.txt\n', 'f599.txt': 'in/f599.txt\n' });
  expect(cli(['boot', '--drive', 'B=in', '-c', 'DIR B:F*.TXT'], { cwd: folder })).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('fits 600 files, and CP/M gets only 384'),
  });
});

describe.each(SYSTEMS)('under the %s system', (system) => {
  const size = system === 'bundled' ? 3_000_000 : 50_000;
  const count = system === 'bundled' ? 520 : 70;
  const onFolder = (B: string, script: string[]) =>
    runGuest(script, { timeout: 60, drives: { A: systemDisk(system), B } });

  it.skipIf(lacks(system))('large files take turns, without a warm boot between them', async () => {
    const large = Object.fromEntries([...'abcd'].map((name) => [`${name}.dat`, Buffer.alloc(size, `${name}\x1a`)]));
    const folder = scratchFolder(large);
    const script = [...'dabcda'].flatMap((name) => [`TYPE B:${name}.DAT`, `;@expect /^${name}$/`]);
    const result = await onFolder(folder, [
      ...script,
      'SAVE 100 B:NEW',
      'TYPE B:B.DAT',
      'ERA B:C.DAT',
      'REN B:E.DAT=D.DAT',
    ]);
    expect(result).toMatchObject({ status: 0, warnings: [] });
    const files = filesIn(folder);
    expect([Object.keys(files), files.new.length, files['e.dat'][0]]).toEqual([
      ['a.dat', 'b.dat', 'e.dat', 'new'],
      25_600,
      'd',
    ]);
  });

  it.skipIf(lacks(system))('files come in while another is being written', async () => {
    const reads = ['F069.TXT', 'F001.TXT'].flatMap((name) => [`open ${name}`, `read ${name}`, 'write NEW.DAT x 70']);
    const folder = scratchFolder({ ...manyFiles(count), 'go.com': calls('make NEW.DAT', ...reads, 'close NEW.DAT') });
    const result = await onFolder(folder, ['B:', 'GO', ';@expect /^ff$/', 'TYPE F069.TXT', ';@expect f069.txt']);
    expect(result).toMatchObject({ status: 0, warnings: [] });
    expect(filesIn(folder)).toMatchObject({ ...manyFiles(count), 'new.dat': 'x'.padEnd(128, '\0').repeat(140) });
  });

  it.skipIf(lacks(system))('a plain DIR warns, and an ERA that misses files fails', async () => {
    const folder = scratchFolder(manyFiles(count));
    expect(await onFolder(folder, ['DIR B:', `TYPE B:F0${(count % 100) - 1}.TXT`])).toMatchObject({
      status: 0,
      warnings: [expect.stringContaining('no room')],
    });
    expect((await onFolder(folder, ['ERA B:*.TXT'])).status).toBe(3);
  });
});

it('names the cause when a file cannot be had', async () => {
  const folder = scratchFolder({ 'huge.dat': Buffer.alloc(8_200_000), 'a.txt': '' });
  expect((await runGuest(['DIR B:A.TXT', 'DIR B:HUGE.DAT'], { drives: { B: folder } })).warnings).toEqual([
    expect.stringMatching(/so large a file: huge.dat/),
  ]);
});

it('gives a snapshot what fits, and the rest when the folder is named again', async () => {
  const [B, state] = [scratchFolder(manyFiles(520)), join(scratchFolder(), 'state')];
  await runGuest(['TYPE B:F519.TXT'], { drives: { B }, saveState: state });
  const typing = (...names: string[]) => names.flatMap((name) => [`TYPE B:${name}.TXT`, `;@expect ${name}.txt`]);
  expect((await runGuest(typing('f519', 'f380'), { loadState: state })).status).toBe(0);
  expect((await runGuest(typing('f518', 'f380'), { loadState: state, drives: { B } })).status).toBe(0);
});
