import * as v from 'valibot';
import { expect, test } from 'vitest';
import { machine as schema } from '../../src/session/state/schemas/machine.ts';
import { bareMachine, runFor, stores } from './rig.ts';

/** The screen has just been turned on, so the clock has a stretch to come. */
function savedState() {
  const machine = bareMachine({ mos: ` ldx #0\n.wait: ds 20, $ea\n dex\n bne .wait\n${stores([0xd011, 0x1b])} jmp $` });
  runFor(machine, 12_000);
  return machine.saveState();
}

test('a state that the machine saved passes', () => {
  const state = savedState();
  expect(state.clock.next).not.toBeNull();
  expect(v.is(schema, state)).toBe(true);
});

test.each([
  ['current', { startWorked: 2 ** 40, startElapsed: 2 ** 40 }],
  ['current', { startElapsed: 0 }],
  ['next', { startWorked: 2 ** 40 }],
  ['next', { startElapsed: 2 ** 40 }],
  ['next', { startWorked: 0 }],
] as const)('a clock whose %s stretch has %j is refused, as its time would stand still or jump', (name, change) => {
  const state = savedState();
  Object.assign(state.clock[name], change);
  expect(v.is(schema, state)).toBe(false);
});
