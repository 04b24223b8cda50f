import { expect, it } from 'vitest';
import { runGuest } from '../../support/guest.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { someBytes } from './samples.ts';
import { describeScenarios } from './scenarios.ts';

const files = { 'T.TXT': 'text\n', 'BIG.DAT': someBytes(20000), EMPTY: new Uint8Array(), '3:OTHER': 'x' };
const stat = (...tails: string[]) => tails.map((tail) => `A:STAT ${tail}`.trim());
const ignore = /(?<=^A: R\/., Space: |On A: )\d+/gm;

describeScenarios({
  'free space': { files, ignore, script: stat('', 'B:', 'A:', '=') },
  'file lists': { files, script: stat('*.*', 'B:*.* $S', 'T.TXT', '?I*.DAT', 'EMPTY $S') },
  attributes: {
    files,
    script: stat('T.TXT $R/O', 'T.TXT $SYS', '*.*', 'T.TXT $R/W', '*.* $SYS', 'BIG.DAT $DIR', '*.*'),
  },
  'drive protection': { files, ignore, status: 3, script: [...stat('B:=R/O', ''), 'ERA T.TXT', ...stat('')] },
  characteristics: { script: stat('DSK:', 'A:DSK:') },
  'users and choices': { files, script: stat('USR:', 'VAL:') },
  devices: { script: stat('DEV:', 'CON:=CRT:,LST:=LPT:', 'RDR: = UR2: , PUN:=PTP:', 'DEV:,USR:') },
  'a comma too many': { status: 3, script: stat('DEV:,', 'CON:=CRT:,', 'B:=R/O,A:=R/O', 'B:=R/OX') },
  errors: {
    files,
    status: 3,
    script: stat('NONE', 'NONE $R/O', 'T.TXT $XX', 'T.TXT X', 'CON:=XXX:', 'CON:', 'CON:=TTY: RDR:=PTR:', 'B:=R/W'),
  },
});

it('is right on a large folder drive', async () => {
  const folder = scratchFolder({ 'big.dat': someBytes(1_000_000), 'small.dat': someBytes(128) });
  const { output } = await runGuest(['STAT B:*.* $S', 'STAT B:DSK:'], { drives: { B: folder } });
  expect(output).toContain(' 7813  7813   984k   62 R/W B:BIG.DAT\n    1     1     8k    1 R/W B:SMALL.DAT');
  expect(output).toContain(`Bytes Remaining On B: ${8000 - 16 - 984 - 8}k`);
  expect(output).toContain('64000: 128 Byte Record Capacity\n 8000: Kilobyte Drive  Capacity\n  512: 32  Byte');
});
