import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hasMaterial, material } from '../support/material.ts';
import { buildAndRun } from './build.ts';
import { ANSWER } from './toolchains.ts';

describe.skipIf(!hasMaterial || !existsSync(material('compilers')))('other people’s toolchains', () => {
  it.each([
    ['hisoft hi-tech c v3.09', 60],
    ['manx aztec c v106d', 60],
    ['dr pli-80 v14', 60],
    ['borland turbo modula-2', 60],
    ['dr mt+ pascal v561', 60],
    ['Janus Ada v150', 60],
    ['draco v2.3', 60],
    ['DX-FORTH for CPM 4.56', 60],
    ['software toolworks c80 v3.1', 52],
    ['Microsoft fortran v344', 52],
    ['Cowgol 0.6.1', 48],
    ['tdl z-80 8-k BASIC v1.3', 48],
  ])('%s builds and runs a program with %iK', (name, memory) => {
    expect(buildAndRun(name, memory)).toMatchObject({ status: 0, stdout: expect.stringMatching(ANSWER) });
  });

  it.each([
    ['hisoft hi-tech c v3.09', 4],
    ['mix c v2', 4],
    ['manx aztec c v106d', 0],
  ])('%s is told of --memory 60 with 48K', (name, status) => {
    expect(buildAndRun(name, 48)).toMatchObject({ status, stderr: expect.stringContaining('try --memory 60') });
  });
});
