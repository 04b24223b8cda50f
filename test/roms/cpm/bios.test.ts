import { expect, it } from 'vitest';
import { dataDisk, program, runGuest } from '../../support/guest.ts';

it("survives a program that stores a Kaypro's arrow keys in it", async () => {
  const poke = ' ld hl,(1)\n ld de,$32\n add hl,de\n ld b,4\nnext: ld (hl),$18\n inc hl\n djnz next\n rst 0';
  const B = dataDisk({ 'KAYPRO.COM': program(poke), 'NOTE.TXT': 'intact\n' });
  const { status, output } = await runGuest(['B:KAYPRO', 'TYPE B:NOTE.TXT'], { drives: { B } });
  expect([status, output]).toEqual([0, expect.stringContaining('intact')]);
});
