import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { vectors } from '../support/material.ts';
import { withoutWebAssembly } from '../support/no-webassembly.ts';
import { readCases, runCases } from './cases.ts';

describe.skipIf(!existsSync(vectors('z80')))('the single-instruction cases', () => {
  it.each([
    ['z80', 40100],
    ['6502', 24400],
  ])('pass for the %s, with and without WebAssembly', (name, passed) => {
    const cases = readCases(vectors(name));
    expect(runCases(cases, 'interpreter')).toMatchObject({ faults: [], passed });
    expect(withoutWebAssembly(() => runCases(cases, 'interpreter'))).toMatchObject({ faults: [], passed });
  });

  it('pass through the translator, one for each opcode', () => {
    const cases = readCases(vectors('z80')).filter((_, index) => index % 25 === 0);
    const { faults, translated } = runCases(cases, 'translator');
    expect(faults).toEqual([]);
    expect(translated).toBeGreaterThan(1500);
  });

  it('fail when a count is wrong', () => {
    const [first] = readCases(vectors('z80'));
    expect(runCases([{ ...first, cycles: [] }], 'interpreter').faults).toEqual([expect.stringContaining('tStates')]);
  });
});
