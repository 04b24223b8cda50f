import { homedir } from 'node:os';
import { expect, it } from 'vitest';
import { hostPath, splitPath } from '../../src/tui/path-prompt.ts';

const WINDOWS = '/\\';

it("takes Windows's separators there, and a protected blank elsewhere", () => {
  expect(splitPath('C:\\disks/old\\wo', WINDOWS)).toEqual(['C:\\disks/old\\', 'wo']);
  expect([hostPath('~\\a\\ b', WINDOWS), hostPath('~/a\\ b', '/')]).toEqual([
    `${homedir()}\\a\\ b`,
    `${homedir()}/a b`,
  ]);
});
