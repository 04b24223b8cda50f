import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textKeys } from '../../src/console/keys.ts';
import { loopsOf } from '../../src/cpu/loops.ts';
import { newSession } from '../../src/library/equipment.ts';
import { withoutWebAssembly } from '../support/no-webassembly.ts';
import { bareMachine } from './rig.ts';

test('the translation is let in for the bundled KERNAL alone', () => {
  const machines = [newSession({}).machine, bareMachine()];
  expect(machines.map(({ memory }) => loopsOf(memory.sharedRam)?.admitKnownCode())).toEqual([1, 0]);
});

/** Scrolls in changing colours, and reads and writes sectors. The state after each slice leaves out only the disks. */
function play(slices: number[], memory: 48 | 52 | 60) {
  const session = newSession({ memory, engine: 'interpreter' });
  const { machine } = session;
  const states = [];
  let output = '';
  session.output.listen((bytes) => {
    output += Buffer.from(bytes).toString('latin1');
  });
  session.type(textKeys('DIR\rSAVE 3 X.COM\rDUMP X.COM\rDIR\r'));
  for (let index = 0; session.advance(slices[index % slices.length]) !== 'waiting'; index++) {
    if (index % 7 === 0) machine.io.colourRam[(index * 37) % 1000] = index & 15;
    const { z80, cpu6510 } = machine;
    states.push([z80.tStates, z80.pc, cpu6510.cycles, cpu6510.pc, cpu6510.a, cpu6510.x, cpu6510.y, cpu6510.p].join());
  }
  const end = JSON.stringify([session.saveState(), session.drives.contents()], (_, value) =>
    value instanceof Uint8Array ? Buffer.from(value).toString('base64') : value,
  );
  return { states, output, end };
}

test.each([48, 52, 60] as const)('the %iK system runs as it does on the handlers alone', (memory) => {
  const [slices] = fc.sample(fc.array(fc.integer({ min: 1, max: 9000 }), { minLength: 50 }), {
    seed: memory,
    numRuns: 1,
  });
  const { states, output, end } = play(slices, memory);
  const expected = withoutWebAssembly(() => play(slices, memory));
  expect(output.split('\n').length).toBeGreaterThan(50);
  expect([states, output]).toEqual([expected.states, expected.output]);
  expect(end === expected.end).toBe(true);
});
