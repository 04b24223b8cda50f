import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OPCODES } from '../../../src/cpu/mos6510/opcodes.ts';
import { withoutWebAssembly } from '../../support/no-webassembly.ts';
import { bare6510 } from './rig.ts';

const CODE = 0x2c0;
const byte = fc.nat(0xff);
/** At the port, in the code itself, at the edges of the bus, at the wrap-around, or in plain RAM. */
const address = fc
  .tuple(fc.constantFrom(0, 0x100, CODE + 0x40, 0xd000, 0xd100, 0x4000, 0x4000), fc.integer({ min: -40, max: 40 }))
  .map(([edge, offset]) => [(edge + offset) & 0xff, ((edge + offset) >> 8) & 0xff]);
const opcode = byte.filter((number) => OPCODES[number].mnemonic !== 'JAM');
const repeated = (pair: fc.Arbitrary<unknown[]>) => fc.array(pair, { maxLength: 8 });
const instructions = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(opcode, address) },
  repeated(fc.tuple(fc.constant(0xb9), address, fc.constant(0x9d), address)),
  repeated(fc.tuple(fc.constant([0xa9, 0, 0xdd]), address, fc.constant(0xd0), fc.constantFrom(0, 5, 0xfb))),
  repeated(fc.tuple(fc.constant(0xdd), address, fc.constant(0xd0), fc.constantFrom(0, 0, 0xf6))),
);

function play({ code, slices }) {
  const { cpu, ram, accesses, reached } = bare6510([0xd0]);
  for (let place = 0; place < ram.length; place++) ram[place] = (place * 73 + (place >> 7)) & 0xf1;
  const bytes = code.flat(3);
  ram.set(bytes, CODE);
  cpu.watch(0x4000);
  const states = slices.map((cycles, index) => {
    // A program that has strayed is brought back.
    if (cpu.jammed || cpu.pc < CODE || cpu.pc > CODE + bytes.length) {
      cpu.loadState({ ...cpu.saveState(), pc: CODE + ((7 * index) % bytes.length), jammed: false });
    }
    cpu.irqDueCycle = index % 4 === 0 ? cpu.cycles + (cycles >> 1) : Infinity;
    cpu.run(cpu.cycles + cycles);
    return cpu.saveState();
  });
  return { states, accesses, reached, ram: Buffer.from(ram).toString('latin1') };
}

test('the loop agrees with the handlers on random programs that overwrite themselves and cross every edge', () => {
  const scenario = fc.record({
    code: fc.array(instructions, { minLength: 30, maxLength: 40 }),
    slices: fc.array(fc.integer({ min: 1, max: 120 }), { minLength: 60, maxLength: 70 }),
  });
  const property = fc.property(scenario, (each) => {
    expect(play(each)).toEqual(withoutWebAssembly(() => play(each)));
  });
  fc.assert(property, { seed: 6502, numRuns: 120, endOnFailure: true });
});
