import fc from 'fast-check';
import { expect, it } from 'vitest';
import { hasMaterial } from '../../support/material.ts';
import { filler, numberedLines, someBytes } from './samples.ts';
import { describeScenarios, play } from './scenarios.ts';

const files = {
  'A.TXT': 'First line\n\tsecond\tLINE\n\fthird line here\nlast\n',
  'B.TXT': 'more text\n',
  'C.COM': someBytes(20000),
  'H.HEX': ':03010000C3000039\n:0000000000\n',
};
const pip = (...tails: string[]) => ({ files, script: tails.map((tail) => `A:PIP ${tail}`) });
const job = (...lines: string[]) => ({
  files: { ...files, 'J.SUB': [...lines, 'TYPE B:B.TXT', ''].join('\n') },
  // The original leaves its temporary file.
  script: ['A:', 'A:SUBMIT B:J', 'SAVE 0 B:X.$$$$$$'],
  status: 3,
});

describeScenarios({
  copying: pip('X.TXT=A.TXT', 'Y.COM=C.COM[V]', 'A:=B.TXT', 'B:Z.TXT=A:B.TXT', 'A:B.TXT=B:'),
  'the prompt': { files, script: ['A:PIP', 'X.TXT=A.TXT', 'y.txt = b.txt , a.txt', ''] },
  wildcards: { files, script: ['A:PIP A:=*.TXT', 'ERA *.TXT', 'A:PIP B:=A:?.TXT[V]'] },
  joining: pip('X.TXT=A.TXT,B.TXT,A.TXT', 'Y.BIN=C.COM,C.COM', 'Z.BIN=A.TXT[O],B.TXT[O]', 'A.TXT=A.TXT,B.TXT'),
  'case, width and parity': pip('U=A.TXT[U]', 'L=A.TXT[L]', 'D=A.TXT[D6]', 'Z=A.TXT[Z]', 'E=B.TXT[E]'),
  layout: pip('F=A.TXT[F]', 'N=A.TXT[N]', 'N2=A.TXT[N2]', 'T=A.TXT[T4]', 'P=A.TXT[P2]', 'ALL=A.TXT[FNT8P3U]'),
  sections: { files, script: ['A:PIP', 'S=A.TXT[Ssecond^Z]', 'Q=A.TXT[Qthird^Z]', 'SQ=A.TXT[Ssecond^ZQhere^Z]', ''] },
  'one string for S and Q': { files, script: ['A:PIP', 'X=A.TXT[Sline^ZQline^Z]', 'Y=A.TXT[Sse^ZQse^Z],B.TXT', ''] },
  'strings of one length for S and Q': {
    files,
    script: ['A:PIP', 'X=A.TXT[Sline^ZQhere^Z]', ''],
    differs: 'it stops at once',
  },
  'a listing with other tabs': pip('PRN:=A.TXT[T4]', 'PRN:=A.TXT[P2]'),
  'a failure on B lets a job go on': job('A:PIP B:X=B:NONE', 'B:', 'A:PIP X=NONE'),
  'a failure on A ends a job': job('A:PIP B:X=NONE'),
  'HEX files': pip('X.HEX=H.HEX[H]', 'Y.HEX=H.HEX[I],H.HEX[H]'),
  devices: pip('CON:=A.TXT', 'LST:=B.TXT', 'PRN:=A.TXT', 'X=B.TXT,EOF:', 'PUN:=NUL:,B.TXT', 'R=RDR:', 'CRT:=B.TXT'),
  'from the keyboard': { script: ['A:PIP K.TXT=CON:', '@typed^M^Jtext^Z'] },
  'user areas': { files: { '3:U.TXT': 'three\n' }, script: ['A:PIP B:=U.TXT[G3]', 'A:PIP V.TXT=U.TXT[G3]'] },
  attributes: {
    files,
    status: 3,
    script: [
      ...['A:STAT B.TXT $R/O', 'A:STAT A.TXT $SYS', 'A:PIP X=A.TXT', 'A:PIP X=A.TXT[R]'],
      ...['A:PIP B.TXT=X', '@N', 'A:PIP B.TXT=X', '@Y', 'A:STAT B.TXT $R/O', 'A:PIP B.TXT=H.HEX[W]'],
    ],
  },
  errors: {
    files,
    script: [
      'X=NONE',
      'A:=*.ZZZ',
      'X',
      '*.*=A.TXT',
      'X=A.TXT[3]',
      'RDR:=A.TXT',
      'X=LST:',
      'B:=A.TXT',
      'X=A.TXT[SZZ^Z]',
      'X=A.TXT[QZZ^Z]',
      'X=A.TXT[G99]',
    ]
      .map((tail) => `A:PIP ${tail}`)
      .concat('SAVE 0 X.$$$$$$', 'ERA X.*'),
    status: 3,
  },
  'a full disk keeps the old file': {
    files: { OLD: 'old\n', 'BIG.TXT': numberedLines(400), ...filler(4, 10) },
    script: ['A:PIP OLD=BIG.TXT'],
    status: 3,
    differs: 'it leaves its temporary file',
  },
});

it.skipIf(!hasMaterial)('agrees with the original on random texts and parameters', async () => {
  const line = fc.string({ unit: fc.constantFrom(...'abcXYZ 019\t.,'), maxLength: 50 });
  const text = fc.array(line, { maxLength: 30 }).map((lines) => lines.map((each) => `${each}\n`).join(''));
  const parameters = fc.subarray(['U', 'Z', 'F', 'N', 'T8', 'D20', 'P5', 'V']).map((each) => each.join(''));
  const property = fc.asyncProperty(text, text, parameters, parameters, async (a, b, first, second) => {
    const scenario = { files: { A: a, B: b }, script: [`A:PIP X=A[${first}]`, `A:PIP Y=A[${first}],B[${second}]`] };
    expect((await play(scenario)).result).toBe((await play(scenario, 'commodore', 'commodore')).result);
  });
  await fc.assert(property, { seed: 1983, numRuns: 40 });
});
