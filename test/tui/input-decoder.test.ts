import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputDecoder } from '../../src/tui/input-decoder.ts';

function decode(...reads) {
  const keys = [];
  const decoder = new InputDecoder(({ name, text, shift, control }) => {
    const modifiers = `${shift ? 'S-' : ''}${control ? 'C-' : ''}`;
    keys.push(name === 'character' ? text : `<${modifiers}${name}${text && ` ${text}`}>`);
  });
  for (const read of reads) {
    if (read === 'silence') decoder.giveUp();
    else decoder.write(Buffer.from(read));
  }
  return keys.join('');
}

const SEQUENCES = [
  ['\x1b[A', '<up>'],
  ['\x1bOB', '<down>'],
  ['\x1b[1;5C', '<C-right>'],
  ['\x1b[1;2D', '<S-left>'],
  ['\x1b[H', '<home>'],
  ['\x1b[4~', '<end>'],
  ['\x1b[3~', '<delete>'],
  ['\x1b[7$', '<S-home>'],
  ['\x1bOP', '<f1>'],
  ['\x1b[[E', '<f5>'],
  ['\x1b[19~', '<f8>'],
  ['\x1bOM', '\r'],
  ['\x1bOq', '1'],
  ['\x1bx', '<alt>x'],
  ['\x1b\x1b[A', '<escape><up>'],
  ['\x1b[I', ''],
  ['é', 'é'],
  ['\x1b[200~a\r\nb\n\x1d\x1b[A\x1b[201~', '<paste a\rb\r\x1d\x1b[A>'],
];

it.each(SEQUENCES)('reads %j', (bytes, expected) => {
  expect(decode(bytes)).toBe(expected);
});

it('gives the same keys however the bytes are cut into reads', () => {
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...SEQUENCES)),
      fc.infiniteStream(fc.integer({ min: 1, max: 9 })),
      (sequences, lengths) => {
        const bytes = Buffer.from(sequences.map(([text]) => text).join(''));
        const reads = [];
        for (let start = 0; start < bytes.length; start += reads.at(-1).length) {
          reads.push(bytes.subarray(start, start + lengths.next().value));
        }
        expect(decode(...reads)).toBe(sequences.map(([, keys]) => keys).join(''));
      },
    ),
    { seed: 1 },
  );
});

it('gives a lone ESC, the start of a sequence and a paste with no end once nothing follows', () => {
  expect(decode('\x1b')).toBe('');
  expect(decode('\x1b', 'silence', '[A')).toBe('<escape>[A');
  expect(decode('\x1b[', 'silence')).toBe('<alt>[');
  expect(decode('\x1b[200~a longer text', 'silence', 'x')).toBe('<paste a longer text>x');
});

it('takes line ends in a burst for RETURN, but leaves a typed ^J alone', () => {
  expect(decode('one line\r\nanother\nthe last\r', '\n', '\n')).toBe('one line\ranother\rthe last\r\n');
});
