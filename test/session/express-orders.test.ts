import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { textKeys } from '../../src/console/keys.ts';
import { newSession } from '../../src/library/equipment.ts';
import { lacks, program, type System, systemDisk, withFiles } from '../support/guest.ts';
import { scratchFolder } from '../support/scratch.ts';

const call = (number: number, de: string | number = 0) => ` ld de,${de}\n ld c,${number}\n call 5\n`;
const times = (count: number, body: string) => (label: string) =>
  ` ld b,${count}\n${label}: push bc\n${body} pop bc\n djnz ${label}\n`;
const fcb = fc.constantFrom('one', 'two');
const count = fc.integer({ min: 1, max: 40 });

const step = fc.oneof(
  count.map((each) => times(each, call(2, 'A'.charCodeAt(0) + each))),
  count.map((each) => times(each, call(9, 'text'))),
  count.map((each) => times(6 * each, call(11))),
  count.map((each) => times(each, ' ld hl,1500\n dec hl\n ld a,h\n or l\n jr nz,$ - 3\n')),
  fc.tuple(count, fcb).map(([each, name]) => times(each >> 1 || 1, call(26, '$3000') + call(21, name))),
  fcb.map((name) => () => `${call(16, name)} xor a\n ld (${name} + 12),a\n ld (${name} + 32),a\n${call(15, name)}`),
  fc.tuple(count, fcb).map(([each, name]) => times(each, call(20, name))),
  // One FCB serves another file.
  fc.constant(() => `${call(21, 'one')} ld hl,one + 1\n inc (hl)\n${call(21, 'one')} ld hl,one + 1\n dec (hl)\n`),
  // Console output is led through the program.
  fc.constant(
    (label: string) =>
      ` ld hl,(1)\n ld l,$0d\n push hl\n ld e,(hl)\n inc hl\n ld d,(hl)\n ld (${label} + 1),de\n ld de,${label}\n ld (hl),d
 dec hl\n ld (hl),e\n jr ${label} + 3\n${label}: jp 0\n${call(9, 'text')} ld de,(${label} + 1)\n pop hl\n ld (hl),e\n inc hl\n ld (hl),d\n`,
  ),
  fc.constantFrom(call(1), call(6, 0xff), call(14), ' ld a,($cc04)\n ld ($3000),a\n').map((text) => () => text),
);

function programOf(steps: ((label: string) => string)[]) {
  const body = steps.map((each, index) => each(`step${index}`)).join('');
  const data = 'text: db "Some text",13,10,"$"\none: db 0,"ONE     DAT"\n ds 24\ntwo: db 0,"TWO     DAT"\n ds 24';
  return program(` ld sp,$4000\n${call(22, 'one')}${call(22, 'two')}${body}${call(16, 'one')} jp 0\n${data}`);
}

const asText = (value: unknown) =>
  JSON.stringify(value, (_, each) => (each instanceof Uint8Array ? Buffer.from(each).toString('base64') : each));

function play(system: System, memory: number | undefined, bytes: Uint8Array, slices: number[], gathers: boolean) {
  const files = { 'P.COM': bytes };
  const A = memory ? scratchFolder(files) : withFiles(systemDisk(system), files);
  const session = newSession({ memory, drives: { A }, save: false });
  const { observer } = session.machine;
  let [output, reports] = ['', 0];
  session.machine.observer = {
    desk: gathers ? observer.desk : undefined,
    switchedTo: (processor) => ++reports && observer.switchedTo(processor),
    z80Reached: (address) => ++reports && observer.z80Reached(address),
    cpu6510Reached: (address) => observer.cpu6510Reached(address),
    z80ReadKeyboard: () => observer.z80ReadKeyboard(),
  };
  session.output.listen((printed, source) => {
    output += [...printed].map((byte) => source[0] + String.fromCharCode(byte)).join('');
  });
  session.type(textKeys('P\rDIR\r'));
  const states = [];
  while (session.advance(slices[states.length % slices.length]) !== 'waiting') states.push(asText(session.saveState()));
  const result = [...states, output, asText(session.drives.contents())];
  session.close();
  return { result, reports };
}

describe.each([
  ['bundled', undefined],
  ['bundled', 48],
  ['bundled', 52],
  ['bundled', 60],
  ['commodore', undefined],
] as const)('the %s system of %sK', (system, memory) => {
  it.skipIf(lacks(system))('is in the same state after every slice, whether or not its events are gathered', () => {
    const slices = fc.array(fc.integer({ min: 20_000, max: 900_000 }), { minLength: 5 });
    const reports = [0, 0];
    const property = fc.property(fc.array(step, { minLength: 10, maxLength: 20 }), slices, (steps, cycles) => {
      const runs = [false, true].map((gathers) => play(system, memory, programOf(steps), cycles, gathers));
      for (const [index, run] of runs.entries()) reports[index] += run.reports;
      expect(runs[1].result.findIndex((each, index) => each !== runs[0].result[index])).toBe(-1);
    });
    fc.assert(property, { seed: memory ?? 44, numRuns: 10, endOnFailure: true });
    expect(reports[1]).toBeLessThan(reports[0] * 0.8);
  });
});
