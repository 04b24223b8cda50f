import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bareMachine, JAM, NO_LIMITS, stores } from './rig.ts';

test("the 6510's loop reads the keyboard's ports as the chip gives them, whichever keys are down", () => {
  const machine = bareMachine({ mos: `${stores([0, 0x2f], [1, 0x37])} ldx $dc00\n ldy $dc01\n ${JAM}` });
  const start = machine.saveState();
  const keys = fc.array(fc.nat(63), { maxLength: 12 });
  const property = fc.property(keys, fc.uint8Array({ minLength: 4, maxLength: 4 }), (held, registers) => {
    machine.loadState(start);
    for (const key of held) machine.keyboard.press(key);
    for (const [register, value] of registers.entries()) machine.io.write(0xdc00 + register, value);
    machine.run(NO_LIMITS);
    expect([machine.cpu6510.x, machine.cpu6510.y]).toEqual([machine.io.peek(0xdc00), machine.io.peek(0xdc01)]);
  });
  fc.assert(property, { seed: 64, numRuns: 500 });
});
