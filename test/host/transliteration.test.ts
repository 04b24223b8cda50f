import fc from 'fast-check';
import { expect, it } from 'vitest';
import { spellInFull } from '../../src/host/full-spelling.ts';
import { transliterate } from '../../src/host/transliteration.ts';

it('spells any text from the short table as from the whole one', () => {
  const code = fc.oneof(fc.nat(0x1ff), fc.nat(0x1ff), fc.integer({ min: 0x2000, max: 0x2130 }), fc.nat(0x400));
  const property = fc.property(fc.array(code, { maxLength: 5 }), (codes) => {
    const text = String.fromCharCode(...codes);
    expect(transliterate(text)).toBe(spellInFull(text));
  });
  fc.assert(property, { seed: 1252, numRuns: 3000 });
  expect(transliterate('Grüße – “ok”')).toBe('Grusse - "ok"');
});
