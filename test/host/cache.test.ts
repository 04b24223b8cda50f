import { chmodSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Cache, userCacheFolder } from '../../src/host/cache.ts';
import { scratchFolder } from '../support/scratch.ts';

const CONTENT = Buffer.from(Array.from({ length: 150_000 }, (_, index) => index % 251));

function filledCache() {
  const folder = scratchFolder();
  const cache = new Cache(join(folder, 'none'), folder);
  cache.store('entry', () => CONTENT);
  const path = join(folder, readdirSync(folder)[0]);
  return { cache, folder, path, find: () => cache.find('entry', (content) => content.equals(CONTENT)) };
}

it.each([
  [{ C64CPM_CACHE: 'off', HOME: '/home/a' }, undefined],
  [{ C64CPM_CACHE: '/here', XDG_CACHE_HOME: '/xdg' }, '/here'],
  [{ C64CPM_CACHE: '', XDG_CACHE_HOME: '/xdg', HOME: '/home/a' }, '/xdg/c64cpm'],
  [{ XDG_CACHE_HOME: 'relative' }, undefined],
  [{}, undefined],
])('with %o keeps its files in %s', (env, folder) => expect(userCacheFolder(env)).toBe(folder));

it('finds what it has stored, and nothing in a file that is cut or damaged', () => {
  const { path, find } = filledCache();
  expect(find()).toBe(true);
  const whole = readFileSync(path);
  const property = fc.property(fc.nat(whole.length - 1), fc.boolean(), (at, isCut) => {
    writeFileSync(path, isCut ? whole.subarray(0, at) : whole.with(at, whole[at] ^ 1));
    expect(find()).toBeUndefined();
  });
  fc.assert(property, { seed: 14, numRuns: 40 });
});

it('trusts no file that others can write', () => {
  const { path, find } = filledCache();
  chmodSync(path, 0o666);
  expect(find()).toBeUndefined();
});

it("goes on to the user's entry if the shipped one is of no use", () => {
  const { folder } = filledCache();
  const cache = new Cache(folder, scratchFolder());
  cache.store('entry', () => Buffer.from('own'));
  expect(cache.find('entry', (content) => (content.length < 9 ? `${content}` : undefined))).toBe('own');
});

it('stays within its limit by removing its oldest entries, and no other file', () => {
  const { cache, folder, path, find } = filledCache();
  writeFileSync(join(folder, 'notes.txt'), 'mine');
  for (const old of [path, join(folder, 'notes.txt')]) utimesSync(old, 0, 0);
  for (const name of 'abcd') cache.store(name, () => Buffer.alloc(5 << 20));
  const names = readdirSync(folder);
  expect(names.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0)).toBeLessThan(32 << 20);
  expect([find(), names.length, names.includes('notes.txt')]).toEqual([undefined, 4, true]);
});

it('does without a folder that cannot be made', () => {
  const { path } = filledCache();
  const cache = new Cache(path, join(path, 'below a file'));
  cache.store('entry', () => CONTENT);
  expect([cache.isWritable(), cache.find('entry', () => true)]).toEqual([false, undefined]);
});
