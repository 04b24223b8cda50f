import fc from 'fast-check';
import { expect, it } from 'vitest';
import { runGuest } from '../../support/guest.ts';
import { hasMaterial } from '../../support/material.ts';
import { filler } from './samples.ts';
import { describeScenarios, play } from './scenarios.ts';

const source = (...lines: string[]) => ({ 'P.ASM': lines.map((line) => `${line}\n`).join('') });
const assemble = (...lines: string[]) => ({ files: source(...lines), script: ['A:ASM P'] });
const words = (text: string) => text.split(' ');

const REGISTERS = words('A B C D E H L M');
const INSTRUCTIONS = [
  ...words('NOP RLC RRC RAL RAR DAA CMA STC CMC HLT XTHL PCHL XCHG DI SPHL EI RET RNZ RZ RNC RC RPO RPE RP RM'),
  ...words('ADI ACI SUI SBI ANI XRI ORI CPI OUT IN').map((name) => `${name} 12H`),
  ...words('SHLD LHLD STA LDA JMP JNZ JZ JNC JC JPO JPE JP JM CALL CNZ CZ CNC CC CPO CPE CP CM').map(
    (name) => `${name} 1234H`,
  ),
  ...words('ADD ADC SUB SBB ANA XRA ORA CMP INR DCR').flatMap((name) => REGISTERS.map((each) => `${name} ${each}`)),
  ...REGISTERS.flatMap((target) => [`MVI ${target},5`, ...words('A B L').map((each) => `MOV ${target},${each}`)]),
  ...words('B D H SP').flatMap((pair) => [`INX ${pair}`, `DCX ${pair}`, `DAD ${pair}`, `LXI ${pair},$`]),
  ...words('B D H PSW').flatMap((pair) => [`PUSH ${pair}`, `POP ${pair}`]),
  ...['STAX B', 'STAX D', 'LDAX B', 'LDAX D', 'RST 0', 'RST 7', 'MOV A,M'],
].map((text) => `\t${text}`);

describeScenarios({
  'every instruction': assemble('\tORG 100H', ...INSTRUCTIONS, '\tEND'),
  'numbers and operators': assemble(
    '\tDW 10,10D,10H,10Q,10O,10B,1111$0000B,0ffh',
    "\tDW 'A','AB',''''",
    '\tDW 1+2*3,(1+2)*3,-5,+5,7/2,7 MOD 2,1 SHL 4,256 SHR 2',
    '\tDW NOT 0,5 AND 3,5 OR 3,5 XOR 3,NOT 1 AND 7,1+1 SHL 2,$+2',
  ),
  directives: assemble(
    ...['SIZE\tEQU 3', 'V\tSET 1', '\tORG 200H', 'START:\tJMP LATER', '\tDS SIZE', "TEXT\tDB 'Some text',0DH,'a'+80H"],
    ...[
      'V\tSET V+1',
      '\tIF SIZE-3',
      '\tDB 1',
      '\tENDIF',
      '\tIF 1',
      '\tDB V',
      '\tENDIF',
      'LATER:\tDW TEXT',
      '\tEND START',
      '\tNOP',
    ],
  ),
  'comments and separators': assemble(
    '* old style',
    '10 x$y: nop ! inr a ! jmp xy ; note',
    '; only a note',
    '',
    '\tdb 1',
  ),
  'error letters': {
    ...assemble(
      ...['\tDB 500', '\tMVI A,1+', 'X:\tNOP', 'X:\tNOP', '\tMACRO', '\tPUSH C', '\tFOO BAR', '\tJMP NOWHERE'],
      ...['\tMVI A,300', '\tDB 19Q', "\tDB 'open", '\tMOV A B', '\tEND'],
    ),
    status: 3,
  },
  'drive letters': {
    files: source('\tORG 100H', '\tRET'),
    script: ['A:ASM P.BZZ', 'DIR', 'A:ASM P.BZX', 'A:ASM P.BAB', 'DIR A:P.*', 'A:ASM P.BBZ'],
  },
  'no source': { script: ['A:ASM NONE', 'A:ASM *'], status: 3, differs: 'it leaves empty files' },
  'a full disk keeps the old HEX file': {
    files: { ...source(...INSTRUCTIONS), 'P.HEX': 'old\n', ...filler(2, 4) },
    script: ['A:ASM P'],
    status: 3,
    differs: 'it erases the old one first',
  },
});

it('builds and runs the sample', async () => {
  const { output, status } = await runGuest(['ASM HELLO', 'LOAD HELLO', 'HELLO']);
  expect([status, output]).toEqual([0, expect.stringContaining('A>HELLO\nHello, world!\n')]);
});

it.skipIf(!hasMaterial)('agrees with the original on random programs', async () => {
  const number = fc.nat(0xffff).chain((n) => fc.constantFrom(`${n}`, `0${n.toString(16)}H`, `${n.toString(8)}Q`));
  const term = fc.oneof(number, fc.constantFrom('$', 'L0', 'L1', "'x'"));
  const operator = fc.constantFrom('+', '-', '*', ' AND ', ' OR ', ' XOR ');
  const expression = fc.oneof(
    term,
    fc.tuple(term, operator, term, operator, term).map((parts) => parts.join('')),
    fc
      .tuple(term, operator, term, fc.constantFrom('/7', ' MOD 9', ' SHR 3'))
      .map(([a, b, c, d]) => `(${a}${b}${c})${d}`),
  );
  const statement = fc.oneof(
    fc.constantFrom(...INSTRUCTIONS),
    expression.map((text) => `\tDW ${text}`),
    expression.map((text) => `\tlxi h,${text} ; note`),
    expression.map((text) => `\tDB (${text}) AND 255,'text'`),
    fc.nat(40).map((count) => `\tDS ${count}`),
  );
  const property = fc.asyncProperty(fc.array(statement, { minLength: 5, maxLength: 50 }), async (lines) => {
    const scenario = assemble('\tORG 100H', 'L0:', ...lines, 'L1:\tEND');
    expect((await play(scenario)).result).toBe((await play(scenario, 'commodore', 'commodore')).result);
  });
  await fc.assert(property, { seed: 1983, numRuns: 40 });
});
