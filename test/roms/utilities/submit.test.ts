import { describeScenarios } from './scenarios.ts';

// Commodore's SUBMIT writes its job to the current drive, where the CCP finds it only if that is A.
const submit = (text: string | Uint8Array, tail = '', after: string[] = []) => ({
  files: { 'J.SUB': text, 'T.TXT': 'text\n' },
  script: ['A:', `A:SUBMIT B:J ${tail}`.trim(), ...after],
});
const fails = (text: string) => ({ ...submit(text), status: 3 });

describeScenarios({
  parameters: submit('DIR B:$1\n; $$ $2 lower [$4] $0\ntype $3\n', '*.SUB two B:T.TXT'),
  'an unknown command ends the job': { ...submit('NONSUCH\nTYPE B:T.TXT\n'), status: 3 },
  'a bad parameter': fails('; fine\nDIR $X\n'),
  'a bad control character': fails('DIR ^1\n'),
  'a long command': fails(`; ${'x'.repeat(130)}\n`),
  'no file': { script: ['A:SUBMIT NONE'], status: 3 },
  'blank lines, LF and no last line end': {
    ...submit(new Uint8Array(Buffer.from('; one\n\n; two\r\n\r\nTYPE B:T.TXT'))),
    differs: 'it loses lines',
  },
  'from another drive': { files: { 'J.SUB': 'DIR\n' }, script: ['A:SUBMIT J'], differs: 'its job does not run' },
  'XSUB feeds programs': submit('A:XSUB\nA:DDT\nH1,2\nG0\nDIR B:*.TXT\nA:PIP\nCON:=B:T.TXT\n', '', ['', 'DIR B:*.TXT']),
  'XSUB twice': submit('A:XSUB\nA:XSUB\nDIR B:*.TXT\n'),
  'control characters': {
    ...submit('A:XSUB\nA:ED B:T.TXT\n#A\nSTEXT^Zword^z\nIone^Ltwo^Z\nE\n'),
    differs: 'it refuses them all',
  },
});
