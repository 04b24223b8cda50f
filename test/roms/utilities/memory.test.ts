import { expect, it } from 'vitest';
import { dataDisk, runGuest } from '../../support/guest.ts';
import { numberedLines, someBytes } from './samples.ts';

const symbols = Array.from({ length: 300 }, (_, index) => `L${index}:\tDW L${299 - index}\n`).join('');

/** Each job's data is larger than any system's memory, or fills what the program takes of it. */
const JOBS = {
  PIP: { files: { IN: someBytes(60_000) }, script: ['A:PIP OUT=IN[V]'] },
  'PIP with filters': { files: { IN: numberedLines(2400) }, script: ['A:PIP OUT=IN[U]'] },
  ED: { files: { OUT: numberedLines(2400) }, script: ['A:ED OUT', 'U', '#A', '0W', 'nline 2399^Zi!', 'E'] },
  'ASM and LOAD': { files: { 'P.ASM': `\tORG 100H\n${symbols}` }, script: ['A:ASM P', 'A:LOAD P', 'REN OUT=P.COM'] },
  DDT: {
    files: { 'P.COM': someBytes(30_000) },
    script: ['A:DDT P.COM', 'A100', 'MVI C,C', 'CALL 5', 'STA 200', 'RST 7', '', 'T3', 'G', 'G0', 'SAVE 2 OUT'],
  },
  'SUBMIT, STAT and DUMP': {
    files: { 'J.SUB': 'A:STAT $1 $$SYS\nA:DUMP $1\nA:PIP OUT=$1[R]\n', IN: 'text' },
    script: ['A:SUBMIT J IN'],
  },
};

it.each(Object.entries(JOBS))('%s gives the same file under 48K, 52K and 60K', async (_, { files, script }) => {
  const results: unknown[] = [];
  for (const memory of [48, 52, 60]) {
    const run = await runGuest(['B:', ...script], { memory, timeout: 100, drives: { B: dataDisk(files) } });
    expect([memory, run.status, run.reason]).toEqual([memory, 0, expect.any(String)]);
    results.push(run.files('B').read('OUT'));
  }
  expect(results.slice(1)).toEqual([results[0], results[0]]);
});
