import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../src/common/errors.ts';
import { parseExpression } from '../../src/debug/engine/expression.ts';
import { openTarget } from '../../src/debug/engine/target.ts';
import { newSession } from '../../src/library/equipment.ts';

const session = newSession({});
const { machine } = session;
const { symbols } = openTarget(session, [], undefined, () => {});
const evaluate = (text: string, radix: 10 | 16 = 10) =>
  parseExpression(text, { machine, symbols, space: 'z80', radix })();
Object.assign(machine.z80, { af: 0x0541, hl: 0x200, deAlt: 7 });
machine.memory.ram.set([0x34, 0x12], 0x1200);

it.each([
  ['1 + 2 * 3 - 8 / 2', 3],
  ['a & 2 == 0', 1],
  ["zf && cf && !sf && de' = 7", 1],
  ['word[hl] == 1234h && [hl + 1] == $12', 1],
  ["-a < 0 && 'A' == 0x41", 1],
  ['10 + %11 + 7 % 4', 16],
])('%s is %i', (text, value) => {
  expect(evaluate(text)).toBe(value);
});

it("takes the monitor's numbers as hexadecimal, but A as the register", () => {
  expect(['10', '+10', 'ff', 'a', '0a'].map((text) => evaluate(text, 16))).toEqual([16, 10, 255, 5, 10]);
});

it('gives a number or a clear error for any text', () => {
  const tokens = fc.array(fc.constantFrom(..."( ) [ ] word a hl 1 0 - ! & && / % + << == ' constructor".split(' ')), {
    maxLength: 7,
  });
  const property = fc.property(tokens, (words) => {
    try {
      return Number.isInteger(evaluate(words.join(' ')));
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
