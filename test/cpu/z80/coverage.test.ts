import { expect, test } from 'vitest';
import { withoutWebAssembly } from '../../support/no-webassembly.ts';
import { cartridgeZ80 } from './rig.ts';

const PROGRAM = `
 ld b,5
round: ld a,($c000)
watched: bit 0,b
branch: jp z,next
next: djnz round
 halt`;

function counted() {
  const { z80, load } = cartridgeZ80({});
  const { round, watched, branch, next } = load(PROGRAM);
  const { executed, taken } = z80.countInstructions();
  z80.watch(watched);
  z80.run(1000);
  return [round, watched, branch, next].map((address) => [executed[address], taken[address]]);
}

test.each([
  ['the loop', counted],
  ['the handlers', () => withoutWebAssembly(counted)],
])('%s counts each instruction once, and each branch by its condition', (_, count) => {
  expect(count()).toEqual([
    [5, 0],
    [5, 0],
    [5, 2],
    [5, 4],
  ]);
});
