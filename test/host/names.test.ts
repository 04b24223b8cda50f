import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fieldOf, hostNameOf, misreadingOf, requireField } from '../../src/disk/names.ts';

it.each([
  ['I/O     COM', 'i%2Fo.com'],
  ['10/25/82DRY', '10%2F25%2F82.dry'],
  ['CON        ', '%43on'],
  ['AUX     C  ', '%41ux.c'],
  ['100%    TXT', '100%.txt'],
  ['A%2FB      ', 'a%252fb'],
  ['        TXT', '%20.txt'],
])('"%s" is %s on the host', (field, hostName) => {
  expect([hostNameOf(field), fieldOf(hostName), fieldOf(hostName.toUpperCase())]).toEqual([hostName, field, field]);
});

it('brings every name back, from a name that any host takes', () => {
  const piece = fc.oneof(fc.string({ unit: 'binary-ascii', maxLength: 2 }), fc.constantFrom('%', '2F', '%41', 'NUL'));
  const fields = fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join('').padEnd(11).slice(0, 11));
  const property = fc.property(fields, (field) => {
    const hostName = hostNameOf(field, 'exact');
    expect([fieldOf(hostName), fieldOf(hostNameOf(field))]).toEqual([field, field.toUpperCase()]);
    expect(hostName).not.toMatch(/[^!-~]|["*/:<>?\\|]|^\.|\.$|^nul(\.|$)/);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

it("takes other names with a % as they are, and a user's as the CCP does", () => {
  expect(['a%41.txt', 'aux.c'].map(fieldOf)).toEqual(['A%41    TXT', 'AUX     C  ']);
  expect(requireField('10/25/82.dry')).toBe('10/25/82DRY');
  expect(() => requireField('a b')).toThrow('not a CP/M name');
});

it.each([
  ['notes_1.txt', 'NOTES'],
  ['a=b.txt', 'A'],
  ['a.b.c', 'A.B'],
  ['longname1.text', 'LONGNAME.TEX'],
  ['*old.txt', '????????.TXT'],
  ['_x', 'no name'],
])('the CCP reads %s as %s', (word, reading) => {
  expect(misreadingOf(word)).toContain(` as ${reading}: `);
});

it('the CCP reads other names as they are', () => {
  expect(['a', 'a.', '*.*', 'longname*.c?m', 'i/o.com'].flatMap((word) => misreadingOf(word) ?? [])).toEqual([]);
});
