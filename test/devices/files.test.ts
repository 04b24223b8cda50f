import fc from 'fast-check';
import { expect, test } from 'vitest';
import { D64 } from '../../src/disk/d64.ts';
import { driveRig, EVERY_BYTE, OK } from './rig.ts';

test.each([1, 253, 254, 255, 508, 664 * 254])('a file of %i bytes comes back equal', (length) => {
  const { save, load, list } = driveRig();
  const data = ''.padEnd(length, EVERY_BYTE);
  expect(save('FILE', data)).toBe(OK);
  expect(load('FILE') === data).toBe(true);
  expect(list().at(-1)).toBe(`${664 - Math.ceil(length / 254)} BLOCKS FREE.`);
});

test('wildcards, types and listings', () => {
  const { save, load, list, status } = driveRig();
  save('0:NOTES,S,W', 'TEXT', 2);
  save('GAME', 'X'.repeat(3000));
  save('NOTES,A', ' MORE', 2);
  expect([load('*').length, load('0:G?ME').length, load('N*', 2)]).toEqual([3000, 3000, 'TEXT MORE']);
  expect([load('GAM'), status()]).toEqual(['', '62,FILE NOT FOUND,00,00']);
  expect([load('NOTES'), status()]).toEqual(['', '64,FILE TYPE MISMATCH,00,00']);
  expect(list()).toEqual([
    '0 \x12"TEST            " ID 2A',
    '1    "NOTES"            SEQ',
    '12   "GAME"             PRG',
    '651 BLOCKS FREE.',
  ]);
  expect([list('$0:G*')[1], list('$:*=S')[1]]).toEqual([list()[2], list()[1]]);
  expect(load('$', 2)).toHaveLength(2 * 254);
});

test('a save that is refused or does not fit changes nothing', () => {
  const { save, disk } = driveRig();
  save('A', 'OLD');
  const before = Buffer.from(disk.bytes);
  expect(save('A', 'NEW')).toBe('63,FILE EXISTS,00,00');
  expect(save('A*', 'NEW')).toBe('33,SYNTAX ERROR,00,00');
  expect(save('@0:A', 'X'.repeat(663 * 254 + 1))).toBe('72,DISK FULL,00,00');
  expect(before.equals(disk.bytes)).toBe(true);
});

test('the directory holds 144 files', () => {
  const { save, list, command } = driveRig();
  for (let number = 0; number < 144; number++) expect(save(`F${number}`, 'X')).toBe(OK);
  expect(save('MORE', 'X')).toBe('72,DISK FULL,00,00');
  expect(list()).toHaveLength(146);
  expect(command('S0:F?,F1??')).toBe('01, FILES SCRATCHED,54,00');
});

test('a half-written file does not land on another disk', () => {
  const { drive, disk, open, write, close, list } = driveRig();
  open(1, 'A');
  write(1, 'DATA');
  drive.insert(0, new D64(new Uint8Array(disk.bytes)));
  close(1);
  expect(list()).toHaveLength(2);
});

test('a chain that loops ends with an error after its sound part', () => {
  const { save, load, poke, status, command } = driveRig();
  save('A', 'X'.repeat(600));
  poke(17, 10, 0, 17, 0);
  expect([load('A').length, status()]).toEqual([508, '66,ILLEGAL TRACK OR SECTOR,17,00']);
  poke(18, 1, 0, 18, 1);
  expect(load('A')).toHaveLength(508);
  expect([save('B', 'X'), command('S:A')]).toEqual(Array(2).fill('66,ILLEGAL TRACK OR SECTOR,18,01'));
});

test('saves, scratches and renames agree with a model', () => {
  const name = fc.constantFrom(...'ABCDEFGHIJKL');
  const step = fc.tuple(
    fc.constantFrom('save', 'save', 'scratch', 'rename'),
    name,
    name,
    fc.integer({ min: 1, max: 3000 }),
  );
  fc.assert(
    fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
      const { save, load, command, list } = driveRig();
      const model = new Map();
      for (const [action, first, second, length] of steps) {
        if (action === 'save') {
          model.set(first, ''.padEnd(length, `${second}${length}`));
          expect(save(`@:${first}`, model.get(first))).toBe(OK);
        } else if (action === 'scratch') {
          expect(command(`S:${first}`)).toBe(`01, FILES SCRATCHED,0${Number(model.delete(first))},00`);
        } else {
          const possible = model.has(first) && !model.has(second);
          expect(command(`R0:${second}=${first}`) === OK).toBe(possible);
          if (possible) model.set(second, model.get(first)).delete(first);
        }
      }
      for (const [key, data] of model) expect(load(key)).toBe(data);
      const used = [...model.values()].reduce((total, data) => total + Math.ceil(data.length / 254), 0);
      expect(list().slice(model.size + 1)).toEqual([`${664 - used} BLOCKS FREE.`]);
    }),
    { seed: 1541, numRuns: 25 },
  );
});

test('on a damaged disk every operation ends with a status', () => {
  const place = fc.constantFrom([18, 0], [18, 1], [17, 0], [17, 10]);
  const damage = fc.tuple(place, fc.constantFrom(0, 1, 2, 3, 4, 68, 69, 72, 73), fc.oneof(fc.nat(20), fc.nat(255)));
  fc.assert(
    fc.property(fc.array(damage, { minLength: 1 }), (damages) => {
      const { save, load, command, poke, status } = driveRig();
      save('A', 'X'.repeat(900));
      for (const [[track, sector], offset, value] of damages) poke(track, sector, offset, value);
      for (const name of ['*', '$']) expect(load(name).length).toBeLessThan(683 * 256);
      for (const line of [status(), save('@:A', 'Y'), command('R:B=A'), command('S:*'), command('N:X')]) {
        expect(line).toMatch(/^\d\d,[^,]+,\d+,\d+$/);
      }
    }),
    { seed: 4040, numRuns: 100 },
  );
});
