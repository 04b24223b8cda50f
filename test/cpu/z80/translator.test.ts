import { expect, it } from 'vitest';
import { assembleText } from '../../../roms/assembler/assemble.ts';
import { USUAL_TUNING } from '../../../src/cpu/z80/translator/tuning.ts';
import { expectEnginesToAgree } from './engines.ts';
import { cartridgeZ80, EAGER, RAM_OFFSET } from './rig.ts';

it('agrees with the interpreter on random programs', () => expectEnginesToAgree(80, 16));

it('heeds a write that comes from outside the Z80', () => {
  const { z80, ram, load } = cartridgeZ80({ tuning: EAGER });
  const { loop } = load('loop: ld a,1\n jr loop');
  z80.run(1900);
  ram.write(loop + 1 + RAM_OFFSET, 2);
  z80.run(3800);
  expect([z80.a, z80.translator?.translatedInstructions]).toEqual([2, 4]);
});

it('makes room when it has no number left for a region, and the program goes on', () => {
  const { z80, load } = cartridgeZ80({ tuning: { ...EAGER, regionInstructions: 1 } });
  load('loop: ds 300,$03\n jp loop');
  z80.run(2 * (300 * 6 + 10));
  expect(z80.bc).toBe(600);
  expect(z80.translator?.translatedInstructions).toBeGreaterThan(300);
});

it('finds its regions again when a pass is loaded again', () => {
  const { z80, load } = cartridgeZ80({ tuning: USUAL_TUNING });
  const passes = ['loop: ds 20,$03\n jr loop', 'loop: ds 20,$0b\n jr loop'];
  const rounds = [1, 2, 3].map(() => {
    for (const pass of passes) {
      load(pass);
      z80.run(z80.tStates + 30_000_000);
    }
    return z80.translator?.translatedInstructions;
  });
  expect(rounds).toEqual([42, 42, 42]);
});

it('merges regions that keep leading into each other', () => {
  const [plain, translated] = [{ engine: 'interpreter' } as const, { tuning: { ...EAGER, regionInstructions: 4 } }].map(
    (options) => {
      const { z80, load } = cartridgeZ80(options);
      load('loop: ds 7,$03\n jr loop');
      z80.run(100_000_000);
      return z80;
    },
  );
  expect(translated.saveState()).toEqual(plain.saveState());
  expect(translated.translator?.translatedInstructions).toBe(2 * 8);
});

it('translates no more than the T-states that have run pay for', () => {
  const tuning = { ...USUAL_TUNING, warmUpTStates: 0, hotCount: 1, price: 100_000 };
  const { z80, load } = cartridgeZ80({ tuning });
  load('loop: ds 20000,$03\n jp loop');
  z80.run(30_000_000);
  expect(z80.translator?.translatedInstructions).toBeGreaterThan(100);
  expect(z80.translator?.translatedInstructions).toBeLessThan(330);
});

it('translates code and data in the RAM above the chips, and leaves them when a ROM covers that', () => {
  const [plain, translated] = [{ engine: 'interpreter' } as const, { tuning: EAGER }].map((options) => {
    const { z80, ram, log } = cartridgeZ80(options);
    const mapHigh = (read: 'ram' | 'bus') => {
      for (let page = 0xd0; page < 0xf0; page++) z80.mapPage(page, { read, write: 'ram' });
    };
    const { bytes } = assembleText(' org $e000\n ld sp,$effe\nloop: push hl\n pop de\n inc (hl)\n inc hl\n jr loop');
    ram.bytes.set(bytes, 0xe000 + RAM_OFFSET);
    const states = (['ram', 'bus', 'ram'] as const).map((read) => {
      mapHigh(read);
      Object.assign(z80, { pc: 0xe000, hl: 0xcff0 });
      z80.run(z80.tStates + 5000);
      return z80.saveState();
    });
    return { result: [states, log, Buffer.from(ram.bytes).toString('latin1')], translator: z80.translator };
  });
  expect(translated.result).toEqual(plain.result);
  expect(translated.translator?.translatedInstructions).toBeGreaterThanOrEqual(6);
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
  ['LDIR', 0x2000, 0x2003],
  ['LDIR', 0x2000, 0x2004],
  ['LDIR', 0x2000, 0x2005],
  ['LDIR', 0x2002, 0x2000],
  ['LDIR', 0x2000, 0xbf02],
  ['LDIR', 0x2000, 0xef01],
  ['LDIR', 0x2000, 0xffe1],
  ['LDIR', 0x2000, 0xffe2],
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
