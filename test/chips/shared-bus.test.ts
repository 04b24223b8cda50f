import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bareMachine, NO_LIMITS, runFor, stores, TO_6510, TO_Z80 } from '../machine/rig.ts';

const FRAME = 65 * 263;
const SPRITES_AT_LINE_100 = [0, 1, 2, 3, 4, 5, 6, 7].map((sprite): [number, number] => [0xd001 + 2 * sprite, 100]);

/** Cycles of a frame that the 6510 does not get. */
function stolen(loop: string, ...setting: [number, number][]) {
  const machine = bareMachine({ mos: `${stores(...SPRITES_AT_LINE_100, ...setting)}loop: ${loop}\n jmp loop` });
  const lost = () => machine.elapsedCycles - machine.cpu6510.cycles;
  runFor(machine, 2 * FRAME);
  const before = lost();
  runFor(machine, FRAME);
  return lost() - before;
}

test.each([
  [0b00000001, 5],
  [0b00000011, 7],
  [0b00000101, 9],
  [0b10000001, 10],
  [0b11111111, 19],
])('the sprites %i take %i cycles of each of their lines', (sprites, cycles) => {
  expect(stolen('nop', [0xd015, sprites])).toBe(21 * cycles);
  expect(stolen('nop', [0xd015, sprites], [0xd017, 0xff])).toBe(42 * cycles);
});

test('a bad line lets the writes of an instruction finish', () => {
  const setting: [number, number][] = [
    [0xd011, 0x1b],
    [0xd01a, 1],
  ];
  expect(stolen('nop', ...setting)).toBe(25 * 43);
  const withWrites = stolen('inc $80\n inc $81\n inc $82\n inc $83', ...setting);
  expect(withWrites).toBeLessThan(25 * 43);
  expect(withWrites).toBeGreaterThanOrEqual(25 * 41);
});

test('with sprites and interrupts, neither cutting a run nor moving its state changes anything', () => {
  const mos = `${stores(...SPRITES_AT_LINE_100, [0xd015, 0x6d], [0xd011, 0x1b], [0xd01a, 5], [0xdc04, 77], [0xdc05, 0])}
${stores([0xdc0d, 0x81], [0xdc0e, 1])}
loop:   cli
        inc $3f
        inc $07f8
        lda $d012
        adc $d01e
        sta $d001
        sei
        and #15
        bne loop
${TO_Z80}
        jmp loop
irq:    inc $d019
        adc $dc0d
        sta $d012
        rti`;
  const build = () => bareMachine({ mos, z80: `loop: ld a,($c01f)\n ld ($c000),a\n${TO_6510} jr loop` });
  const end = { ...NO_LIMITS, elapsedCycles: 3 * FRAME };
  const whole = build();
  whole.run(end);
  const machines = [build(), build()];
  const start = build().saveState();
  const property = fc.property(
    fc.array(fc.integer({ min: 1, max: 900 }), { minLength: 50, maxLength: 50 }),
    (spans) => {
      machines[0].loadState(start);
      for (const span of spans) {
        runFor(machines[0], span);
        machines[1].loadState(machines[0].saveState());
        machines.reverse();
      }
      machines[0].run(end);
      const [state, wanted] = [machines[0], whole].map((machine) => machine.saveState());
      expect(Buffer.from(state.memory.ram).equals(wanted.memory.ram)).toBe(true);
      expect([state.cpu6510, state.io.vic, machines[0].elapsedCycles]).toEqual([
        wanted.cpu6510,
        wanted.io.vic,
        whole.elapsedCycles,
      ]);
    },
  );
  fc.assert(property, { seed: 6567, numRuns: 6, endOnFailure: true });
});
