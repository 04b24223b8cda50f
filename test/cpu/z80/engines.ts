import fc from 'fast-check';
import { expect } from 'vitest';
import { withoutWebAssembly } from '../../support/no-webassembly.ts';
import { cartridgeZ80, EAGER, RAM_OFFSET } from './rig.ts';

const CODE = 0x100;
const CODE_BYTES = 0xc0;
const byte = fc.nat(0xff);
const word = (value: number) => [value & 0xff, value >> 8];
/** In the code itself, at the edges of the I/O area and the ROM, at the wrap-arounds, or in plain RAM. */
const address = fc
  .tuple(
    fc.constantFrom(CODE + 0x30, CODE + 0x70, 0xc000, 0xce00, 0xd000, 0xf000, 0x10000, 0x4000, 0x4000, 0x8000),
    fc.integer({ min: -40, max: 40 }),
  )
  .map(([edge, offset]) => (edge + offset) & 0xffff);
const target = fc.nat(CODE_BYTES).map((offset) => CODE + offset);

const instruction = fc.oneof(
  { weight: 8, arbitrary: fc.integer({ min: 0x40, max: 0xbf }).map((opcode) => [opcode === 0x76 ? 0x37 : opcode]) },
  { weight: 5, arbitrary: byte.map((opcode) => [opcode === 0x76 ? 0x3f : opcode]) },
  { weight: 3, arbitrary: fc.tuple(fc.constantFrom(0xcb, 0xdd, 0xed, 0xfd), byte) },
  fc.tuple(fc.constantFrom(0xdd, 0xfd), fc.constant(0xcb), byte, byte),
  {
    weight: 4,
    arbitrary: fc
      .tuple(fc.constantFrom(0x01, 0x11, 0x21, 0x31, 0x22, 0x2a, 0x32), address)
      .map(([opcode, at]) => [opcode, ...word(at)]),
  },
  {
    weight: 2,
    arbitrary: fc
      .tuple(fc.constantFrom(0xc2, 0xc3, 0xcd, 0xda, 0xe4, 0xfa), target)
      .map(([opcode, at]) => [opcode, ...word(at)]),
  },
  fc.tuple(fc.constantFrom(0x10, 0x20, 0x38), fc.integer({ min: 0xe8, max: 0xfe })),
  {
    weight: 2,
    arbitrary: fc
      .tuple(fc.nat(300), fc.constantFrom(0xb0, 0xb8, 0xb1, 0xb9))
      .map(([count, opcode]) => [0x01, ...word(count), 0xed, opcode]),
  },
);

export const scenario = fc.record({
  code: fc.array(instruction, { minLength: 60, maxLength: 90 }).map((each) => each.flat().slice(0, CODE_BYTES)),
  slices: fc.array(fc.oneof(fc.integer({ min: 1, max: 60 }), fc.integer({ min: 60, max: 9000 })), {
    minLength: 20,
    maxLength: 40,
  }),
  watch: target,
  poke: fc.tuple(target, byte),
  /** The first page from which all is RAM again, as in the systems of 48K, 52K and 60K. */
  ramFromPage: fc.constantFrom(0xf0, 0xd0, 0xc0),
});

function play({ code, slices, watch, poke, ramFromPage }, options) {
  const { z80, ram, log } = cartridgeZ80(options);
  for (let page = ramFromPage; page < 0xf0; page++) z80.mapPage(page, { read: 'ram', write: 'ram' });
  for (let place = 0; place < ram.bytes.length; place++) ram.bytes[place] = (place * 73 + (place >> 7)) & 0xff;
  ram.bytes.set([...code, 0xc3, ...word(CODE)], CODE + RAM_OFFSET);
  const states = slices.map((tStates, index) => {
    // A program that has strayed is brought back, so that its code runs often enough to be translated.
    if (z80.halted || z80.pc < CODE || z80.pc > CODE + CODE_BYTES)
      Object.assign(z80, { pc: CODE + 2 * index, halted: false });
    if (index === 9) z80.watch(watch);
    if (index === 12) ram.write(poke[0] + RAM_OFFSET, poke[1]);
    if (index === 16) z80.mapPage(0x40, { read: 'bus', write: 'ram' });
    z80.run(z80.tStates + tStates);
    return z80.saveState();
  });
  return {
    result: { states, log, ram: Buffer.from(ram.bytes).toString('latin1') },
    translated: z80.translator?.translatedInstructions ?? 0,
  };
}

const simple = fc.oneof(
  { weight: 4, arbitrary: fc.integer({ min: 0x40, max: 0xbf }).map((opcode) => [opcode === 0x76 ? 0x37 : opcode]) },
  {
    weight: 3,
    arbitrary: fc
      .constantFrom(...'03 04 07 0b 0d 13 17 19 1a 1f 23 27 2b 37 3f 08 d9 eb'.split(' '))
      .map((hex) => [Number(`0x${hex}`)]),
  },
  { weight: 2, arbitrary: fc.constantFrom([0xc5], [0xe5], [0xf5], [0xd1], [0xe1], [0xf1], [0xe3], [0xc8], [0xd0]) },
  fc.tuple(fc.constant(0xcb), byte),
  fc.tuple(fc.constant(0xdd), fc.constantFrom(0x7e, 0x77, 0x34, 0x86), byte),
  fc.tuple(fc.constantFrom(0x21, 0x11, 0x31, 0x32, 0x2a), address).map(([opcode, at]) => [opcode, ...word(at)]),
);
const [BLOCKS, BLOCK_BYTES, NOP] = [12, 16, 0];
const transfer = fc
  .tuple(fc.constantFrom(0xc2, 0xca, 0xd2, 0xda, 0xe2, 0xfa, 0xc2, 0xda, 0xc3, 0xcd, 0xcc, 0xc9), fc.nat(BLOCKS - 1))
  .map(([opcode, block]) => (opcode === 0xc9 ? [opcode] : [opcode, ...word(CODE + block * BLOCK_BYTES)]));
const block = fc
  .tuple(fc.array(simple, { maxLength: 4 }), transfer)
  .map(([body, last]) => [...body.flat(), ...last])
  .map((bytes) => [...bytes, ...new Array(BLOCK_BYTES - bytes.length).fill(NOP)]);

/** Jumps that land on instructions make nested and tangled loops, which random bytes seldom do. */
const tangledScenario = fc
  .tuple(scenario, fc.array(block, { minLength: BLOCKS, maxLength: BLOCKS }))
  .map(([rest, blocks]) => ({ ...rest, code: blocks.flat() }));

/** Random programs that overwrite themselves and cross every edge must end each slice alike under all engines. */
export function expectEnginesToAgree(seed: number, numRuns: number) {
  let translated = 0;
  const property = fc.property(fc.oneof(scenario, tangledScenario), (each) => {
    const expected = play(each, { engine: 'interpreter' }).result;
    for (const tuning of [
      { ...EAGER, regionInstructions: 200 },
      { ...EAGER, hotCount: 3, warmCount: 1, regionInstructions: 40 },
    ]) {
      const run = play(each, { tuning });
      expect(run.result).toEqual(expected);
      translated += run.translated;
    }
    expect(withoutWebAssembly(() => play(each, { engine: 'interpreter' }).result)).toEqual(expected);
  });
  fc.assert(property, { seed, numRuns, endOnFailure: true });
  expect(translated).toBeGreaterThan(50 * numRuns);
}
