import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { expectEnginesToAgree } from '../cpu/z80/engines.ts';
import { vectors } from '../support/material.ts';
import { readCases, runCases } from '../vectors/cases.ts';

const CASES = vectors('z80');

it.each([1, 2, 3, 4])('agrees with the interpreter on the random programs of seed %i', (seed) =>
  expectEnginesToAgree(seed, 100),
);

it.skipIf(!existsSync(CASES))('passes all single-instruction cases', () => {
  expect(runCases(readCases(CASES), 'translator')).toMatchObject({ faults: [], passed: 40100 });
});
