import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { isSkipped6510Case, mos6510CaseRunner } from './mos6510.ts';
import { z80CaseRunner } from './z80.ts';

export function readCases(path: string) {
  const bytes = readFileSync(path);
  const text = (bytes[0] === 0x1f ? gunzipSync(bytes) : bytes).toString();
  return text.split('\n').flatMap((line) => (line.trim() === '' ? [] : JSON.parse(line)));
}

/** A case's registers show which processor it is for. */
export function runCases(cases, z80Engine: 'interpreter' | 'translator') {
  const [runZ80, run6510] = [z80CaseRunner(z80Engine), mos6510CaseRunner()];
  const isZ80 = (testCase) => 'ix' in testCase.initial;
  const chosen = cases.filter((testCase) => isZ80(testCase) || !isSkipped6510Case(testCase));
  const faults = chosen.flatMap((testCase) => {
    const differences = (isZ80(testCase) ? runZ80 : run6510)(testCase);
    return differences.length > 0 ? `${testCase.name}: ${differences.slice(0, 5).join('; ')}` : [];
  });
  return {
    passed: chosen.length - faults.length,
    skipped: cases.length - chosen.length,
    faults,
    translated: runZ80.translated,
  };
}
