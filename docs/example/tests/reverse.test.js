import { fileURLToPath } from 'node:url';
import { boot } from 'c64cpm';
import { afterAll, beforeAll, expect, test } from 'vitest';

let cpm;

beforeAll(async () => {
  cpm = await boot({ drives: { B: fileURLToPath(new URL('../src', import.meta.url)) }, save: false });
  for (const line of ['ASM REVERSE.BBZ', 'LOAD B:REVERSE']) expect((await cpm.command(line)).failure).toBeUndefined();
});

afterAll(() => cpm.close());

test.each([
  ['abc', 'cba'],
  ['Step on no pets', 'step on no petS'],
])('reverses %s', async (text, backwards) => {
  await cpm.command('B:REVERSE');
  expect((await cpm.command(text)).output.trim()).toBe(backwards);
});

test('fails on an empty line', async () => {
  await cpm.command('B:REVERSE');
  expect((await cpm.command('')).failure).toContain('FF00');
});
