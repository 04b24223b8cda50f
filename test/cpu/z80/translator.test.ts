import { expect, it } from 'vitest';
import { USUAL_TUNING } from '../../../src/cpu/z80/translator/translator.ts';
import { expectEnginesToAgree } from './engines.ts';
import { cartridgeZ80, EAGER, RAM_OFFSET } from './rig.ts';

it('agrees with the interpreter on random programs', () => expectEnginesToAgree(80, 20));

it('heeds a write that comes from outside the Z80', () => {
  const { z80, ram, load } = cartridgeZ80({ tuning: EAGER });
  const { loop } = load('loop: ld a,1\n jr loop');
  z80.run(1900);
  ram.write(loop + 1 + RAM_OFFSET, 2);
  z80.run(3800);
  expect([z80.a, z80.translator?.translatedInstructions]).toEqual([2, 4]);
});

it('is replaced after many translations, and the program goes on', () => {
  const { z80, load } = cartridgeZ80({ tuning: { ...EAGER, regionInstructions: 1 } });
  load('loop: ds 1200,$03\n jp loop');
  z80.run(1200 * 6 + 10);
  const first = z80.translator;
  z80.run(2 * (1200 * 6 + 10));
  expect([z80.translator === first, z80.translator?.translatedInstructions, z80.bc]).toEqual([false, 1201, 2400]);
});

it.each([
  ['an operand', 'loop: ld a,0\n inc a\n ld (loop + 1),a\n jr loop'],
  ['an opcode', 'ld hl,spot\nloop: ld a,(hl)\n xor 1\n ld (hl),a\nspot: inc b\n jr loop'],
  [
    'all of a loop',
    'again: ld hl,loop\n ld b,100\n ld a,(hl)\n xor 1\n.next: ld (hl),a\n inc hl\n djnz .next\nloop: ds 100,$0c\n jp again',
  ],
])('does not translate for ever a program that keeps rewriting %s', (_, source) => {
  const [plain, translating] = [{ engine: 'interpreter' } as const, { tuning: USUAL_TUNING }].map((options) => {
    const { z80, load } = cartridgeZ80(options);
    load(source);
    z80.run(100_000_000);
    return z80;
  });
  expect(translating.saveState()).toEqual(plain.saveState());
  expect(translating.translator?.translatedInstructions).toBeGreaterThan(0);
  expect(translating.translator?.translatedInstructions).toBeLessThan(8000);
});

it.each([
  ['LDIR', 0x2000, 0x3000],
  ['LDIR', 0x2000, 0x2001],
  ['LDIR', 0x2000, 0x2005],
  ['LDDR', 0x2005, 0x2000],
  ['LDDR', 0x2001, 0x2000],
  ['LDIR', 0xbf00, 0x2000],
  ['LDIR', 0xff00, 0x2000],
  ['LDDR', 0x2000, 0x0300],
  ['CPIR', 0x2000, 0],
  ['CPDR', 0x2000, 0],
])('does %s from %i to %i like the interpreter', (name, from, to) => {
  for (const count of [0, 1, 2, 11, 64, 65, 66, 1000]) {
    const [plain, translated] = [{ engine: 'interpreter' } as const, { tuning: EAGER }].map((options) => {
      const { z80, ram, log, load } = cartridgeZ80(options);
      for (let place = 0; place < ram.bytes.length; place++) ram.bytes[place] = place % 251;
      load(`ld hl,${from}\n ld de,${to}\n ld bc,${count}\n ld a,7\n ${name}\n halt`);
      const states = [1000, 4001, 60_000].map((tStates) => z80.run(tStates) ?? z80.saveState());
      return [states, log, Buffer.from(ram.bytes).toString('latin1')];
    });
    expect(translated).toEqual(plain);
  }
});
