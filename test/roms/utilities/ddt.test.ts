import { program } from '../../support/guest.ts';
import { describeScenarios } from './scenarios.ts';

const files = {
  'P.COM': program(`
        ld sp,$200
        ld b,3
loop:   call step
        dec b
        jp nz,loop
        ld c,9
        ld de,text
        call 5
        jp 0
step:   inc a
        ret z
        ret
text:   db "hi$"`),
  'P.HEX': ':030200003E01C9F3\n:00020000FE\n',
  'BAD.HEX': ':030200003E01C9F4\n:00020000FE\n',
  'ALL.COM': Uint8Array.from({ length: 768 }, (_, index) => (index % 3 === 0 ? index / 3 : 0x7f)),
  'Z.COM': program(`
        ld ix,data
        ld b,2
loop:   inc (ix+1)
        set 0,(ix+1)
        djnz loop
        ld de,(data)
        ld (ix+0),5
        jr done
data:   dw 0
done:   exx
        nop`),
};
const debug = (name: string, ...lines: string[]) => ({ files, script: [`A:DDT ${name}`.trim(), ...lines, 'G0'] });

describeScenarios({
  'listing and displaying': debug('P.COM', 'L', 'L100,104', 'L', 'D', 'D105,11A', 'D103', 'D108,100'),
  'every opcode': debug('ALL.COM', 'L100,3FD'),
  tracing: debug('P.COM', 'X', 'T', 'T6', 'U3', 'X', 'G,10C', 'T2'),
  breakpoints: debug('P.COM', 'G100,117', 'G,108,105', 'X', 'G,114'),
  'running to the end': { files, script: ['A:DDT P.COM', 'G'] },
  registers: debug('P.COM', 'XA', '12', 'XB', '1234', 'XC', '1', 'XZ', '1', 'XZ', '0', 'XP', '', 'XS', '300', 'X'),
  'changing memory': debug(
    '',
    'F200,30F,41',
    'S200',
    '1',
    '',
    '23',
    '.',
    'M200,203,300',
    'M200,207,201',
    'D200,20F',
    'D300,307',
  ),
  arithmetic: debug('', 'H100,1', 'H1 2', 'H12345,1'),
  assembling: debug(
    '',
    'A400',
    ...[
      'MVI A,1',
      'mov b,m',
      'LXI SP,1234',
      'JMP 100',
      'PUSH PSW',
      'RST 7',
      'STAX D',
      'CPE 5',
      'IN 4',
      'DAD H',
      'CMP L',
    ],
    ...['FOO', 'MVI A,100', 'MOV A', 'POP SP', 'RST 8', 'LXI H', 'XCHG', ''],
    'L400,413',
  ),
  'reading files': debug('', 'IP.COM', 'R', 'IP.HEX', 'R', 'IP.HEX', 'R1000', 'L1200,1202', 'X'),
  mistakes: debug(
    'P.COM',
    ...['Z', 'F200', 'F200,201,100', 'A', 'S', 'M200,203', 'H1', 'T0', 'T1,2', 'D1,2,3', 'XQ', 'XAB', 'XZ', '2'],
    ...['XA', '123', 'S100', '123', 'G1,2,3,4'],
  ),
  'a missing first number': debug('P.COM', 'H,1', 'M,100,110', 'S,', 'A,', 'T,', 'R,', 'D 100', 'G 100,105', 'D,107'),
  'listing after assembling': debug('', 'F200,220,0', 'A200', 'RET', '', 'L'),
  'tracing a jump to itself': debug('', 'A100', 'JMP 100', '', 'T3'),
  'files that cannot be read': { ...debug('NONE', 'IBAD.HEX', 'R'), status: 3 },
  'tracing through the BDOS': {
    ...debug('P.COM', 'G,10C', 'T5'),
    ignore: /(?<=P=0005 JMP {2}).*|^.*(?= S=0200 P=0114)/gm,
    differs: 'it traces into itself',
  },
  "tracing the Z80's instructions": { ...debug('Z.COM', 'TB', 'X'), differs: 'it loses its way' },
});
