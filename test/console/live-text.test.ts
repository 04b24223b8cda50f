import fc from 'fast-check';
import { expect, it } from 'vitest';
import { LiveText } from '../../src/console/live-text.ts';

const shown = (text) => new LiveText().convert(Buffer.from(text, 'latin1'));

it.each([
  ['\x1b[31mred\x1b[0m\x1b[2J\x1b[3;4H\r\n', '\x1b[31mred\x1b[0m\x1b[2J\x1b[3;4H\r\n'],
  ['a\x1b]52;c;AAAA\x07b\x1b]0;title\x1b\\c', 'abc'],
  ['a\x1b[?1049hb\x1b[21tc\x1bcd\x1b(0e', 'abcde'],
  ['a\x1b[3\x18b\x1bPq\x1ac', 'abc'],
])('%j reaches the terminal as %j', (text, expected) => expect(shown(text)).toBe(expected));

it('lets only sequences for the screen through, however the bytes are cut', () => {
  const texts = fc.string({ unit: fc.constantFrom(...'\x1b\x1b[[]?;0125mhtHP\\\x07\x9b a'), maxLength: 60 });
  const property = fc.property(texts, (text) => {
    const live = new LiveText();
    const whole = shown(text);
    expect([...Buffer.from(text, 'latin1')].map((byte) => live.convert(Uint8Array.of(byte))).join('')).toBe(whole);
    for (const sequence of whole.split('\x1b').slice(1)) expect(sequence).toMatch(/^\[([\d;]*[mHP]|\?25h)/);
  });
  fc.assert(property, { seed: 13, numRuns: 500 });
});
