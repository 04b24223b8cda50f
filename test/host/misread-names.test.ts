import { describe, expect, it } from 'vitest';
import { CommandNames } from '../../src/session/drives/misread-names.ts';
import { cli, filesIn } from '../support/cli.ts';
import { dataDisk, lacks, runGuest, SYSTEMS, systemDisk } from '../support/guest.ts';
import { scratchFolder } from '../support/scratch.ts';
import { calls } from './calls.ts';

describe.each(SYSTEMS)('under the %s system', (system) => {
  it.skipIf(lacks(system))('ERA B:NOTES_1.TXT leaves NOTES', async () => {
    const files = { notes: 'mine', 'notes_1.txt': 'one\n' };
    const B = scratchFolder(files);
    const { status, warnings } = await runGuest(['ERA B:NOTES_1.TXT'], { drives: { A: systemDisk(system), B } });
    expect([status, warnings, filesIn(B)]).toEqual([3, [expect.stringContaining('NOTES_1.TXT as NOTES')], files]);
  });
});

it.each([
  ['SAVE 1 B:NOTES;2', 'NOTES      '],
  ['ERA A=B.TXT', 'A          '],
  ['ED IN<OUT', 'IN      BAK'],
  ['ERA B:LONGNAME1.TXT', 'LONGNAMETXT'],
  ['ERA INDEX.HTML', 'INDEX   HTM'],
  ['ERA *1.TXT', 'NOTES   TXT'],
  ['M80 =MY_PROG', 'MY      REL'],
])('%s leads to a file that it does not name', (line, field) => {
  expect(new CommandNames(line, () => false).leadingTo(field)).toBeDefined();
});

it('guards an image too, and the lines of a SUBMIT job', async () => {
  const B = dataDisk({ NOTES: 'mine', 'JOB.SUB': 'ERA B:NOTES_1.TXT\n' });
  const { status, files } = await runGuest(['SUBMIT B:JOB'], { drives: { B } });
  expect([status, files('B').find('NOTES')?.name]).toEqual([3, 'NOTES']);
});

it("run warns of an argument, and keeps another program's output", () => {
  const files = { 'my.asm': ' end\n', 'my.hex': 'mine\n', 'my.prn': 'mine\n', 'my_prog.asm': ' end\n' };
  const cwd = scratchFolder(files);
  expect(cli(['run', 'asm', 'my_prog'], { cwd })).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('reads MY_PROG as MY'),
  });
  expect(filesIn(cwd)).toEqual(files);
});

it('lets a tool build again from a source that a long stem names', async () => {
  const B = scratchFolder({ 'longprog.asm': ' end\n', 'longprog.hex': 'earlier\n' });
  const { status, warnings } = await runGuest(['ASM B:LONGPROGRAM'], { drives: { B } });
  expect([status, warnings, filesIn(B)['longprog.hex'][0]]).toEqual([0, [expect.stringContaining('as LONGPROG')], ':']);
});

it('lets a program open such a name itself, and a user keep to one spelling', async () => {
  const go = calls('open MY_FILE.TXT', 'read MY_FILE.TXT', 'erase MY.OUT');
  const B = scratchFolder({ 'go.com': go, 'my_file.txt': 'x', 'my.out': '' });
  const script = ['B:', 'GO MY_FILE.TXT', ';@expect x', 'SAVE 1 VERYLONGNAME', 'ERA VERYLONGNAME'];
  expect([(await runGuest(script, { drives: { B } })).status, Object.keys(filesIn(B))]).toEqual([
    0,
    ['go.com', 'my_file.txt'],
  ]);
});

it.each([
  ['PIP B:A.TXT=A:B.TXT[V]', 'A       TXT'],
  ['REN NEW.TXT_OLD.TXT', 'NEW     TXT'],
  ['M80 PROG,PROG=PROG/Z', 'PROG    REL'],
  ['L80 LONGNAME,LONGNAME/N/E', 'LONGNAMECOM'],
  ['ERA X.TXT;no longer needed', 'X       TXT'],
  ['CC MAIN.C -D MAIN_X', 'MAIN    ASM'],
  ['ERA AB*.*', 'ABC     TXT'],
])('finds nothing wrong with %s', (line, field) => {
  expect(new CommandNames(line, () => false).leadingTo(field)).toBeUndefined();
});
