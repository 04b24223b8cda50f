import fc from 'fast-check';
import { expect, it } from 'vitest';
import { LineSplitter } from '../../src/script/lines.ts';

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const FORMS = [
  (text: string) => Buffer.from(text),
  (text: string) => Buffer.from(text.slice(0, -1)),
  (text: string) => Buffer.from(text.replaceAll('\n', '\r\n')),
  (text: string) => Buffer.from(text.replaceAll('\n', '\r')),
  (text: string) => Buffer.from(`\ufeff${text}`),
  (text: string) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  (text: string) => utf16(`\ufeff${text}`).swap16(),
  (text: string) => utf16(text),
  (text: string) => Buffer.from(text.replaceAll('\n', '\r\n') + '\x1a'.repeat(20)),
];

it('gives the same lines however a script was saved, and however its bytes arrive', () => {
  const lines = fc.array(fc.string({ maxLength: 12 }), { maxLength: 6 }).map((middle) => ['DIR', ...middle, 'END']);
  const property = fc.property(
    lines,
    fc.constantFrom(...FORMS),
    fc.integer({ min: 1, max: 9 }),
    (expected, form, chunkBytes) => {
      const bytes = form(`${expected.join('\n')}\n`);
      const splitter = new LineSplitter('script');
      const found = [];
      for (let start = 0; start < bytes.length; start += chunkBytes)
        found.push(...splitter.push(bytes.subarray(start, start + chunkBytes)));
      expect([...found, ...splitter.end()]).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 500 });
});
