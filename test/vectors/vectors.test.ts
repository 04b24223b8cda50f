import { existsSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { projectPath } from '../support/material.ts';
import { readCases, runCases } from './cases.ts';

const file = (name: string) => projectPath(`../shared/vectors/${name}.jsonl.gz`);

describe.skipIf(!existsSync(file('z80')))('the single-instruction cases', () => {
  it.each([
    ['z80', 40100],
    ['6502', 24400],
  ])('pass for the %s', (name, passed) => {
    expect(runCases(readCases(file(name)), 'interpreter')).toMatchObject({ faults: [], passed });
  });

  it('pass for the 6502 without WebAssembly', () => {
    vi.stubGlobal('WebAssembly', undefined);
    onTestFinished(() => void vi.unstubAllGlobals());
    expect(runCases(readCases(file('6502')), 'interpreter')).toMatchObject({ faults: [], passed: 24400 });
  });

  it('pass through the translator, one for each opcode', () => {
    const cases = readCases(file('z80')).filter((_, index) => index % 25 === 0);
    const { faults, translated } = runCases(cases, 'translator');
    expect(faults).toEqual([]);
    expect(translated).toBeGreaterThan(1500);
  });

  it('fail when a count is wrong', () => {
    const [first] = readCases(file('z80'));
    expect(runCases([{ ...first, cycles: [] }], 'interpreter').faults).toEqual([expect.stringContaining('tStates')]);
  });
});
