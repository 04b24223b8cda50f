import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { buildAndRun } from '../software/build.ts';
import { ANSWER, TOOLCHAINS } from '../software/toolchains.ts';
import { hasMaterial, material } from '../support/material.ts';

const WITHOUT_COMPILER = 'MESCC v1.24';
const TOO_LARGE = 'small-c plus v1';
const LIMIT_REACHED = 124;

describe.skipIf(!hasMaterial || !existsSync(material('compilers')))('every toolchain', () => {
  it('has a recipe', () => {
    const entries = readdirSync(material('compilers'), { withFileTypes: true });
    const folders = entries.filter((entry) => entry.isDirectory() && entry.name !== '.git').map(({ name }) => name);
    expect(folders.filter((name) => !(name in TOOLCHAINS))).toEqual([WITHOUT_COMPILER]);
  });

  describe.each(Object.keys(TOOLCHAINS))('%s', (name) => {
    it(name === TOO_LARGE ? 'is stopped with 60K' : 'builds and runs a program with 60K', () => {
      const result = name === TOO_LARGE ? { status: 4 } : { status: 0, stdout: expect.stringMatching(ANSWER) };
      expect(buildAndRun(name, 60)).toMatchObject(result);
    });

    it.each([48, 52])('does not hang with %iK', (memory) => {
      expect([null, LIMIT_REACHED]).not.toContain(buildAndRun(name, memory).status);
    });
  });
});
