import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dataDisk, lacks, program, runGuest, systemDisk } from '../../support/guest.ts';

const ADVICE = '--memory 60';
const SAY_DONE = ' ld de,done\n ld c,9\n call 5\n rst 0\ndone: db "done$"';
/** `start` is code that leaves an address in HL. */
const fill = (start: string, count: number, byte = 0) =>
  ` ld sp,$4000\n${start}\n ld d,h\n ld e,l\n inc de\n ld (hl),${byte}\n ld bc,${count - 1}\n ldir\n`;
const past = (pointer: number, offset: number) => ` ld hl,(${pointer})\n ld de,${offset}\n add hl,de`;
const callBios = (offset: number) => ` ld hl,(1)\n ld l,${offset}\n ld de,back\n push de\n jp (hl)\nback: jr back`;

function play(source: string, { A = undefined, memory = undefined } = {}) {
  return runGuest(['B:P', 'DIR B:'], { memory, drives: { A, B: dataDisk({ 'P.COM': program(source) }) } });
}

const RUINS = {
  'the BDOS from below': `${fill(past(6, -64), 128)}${SAY_DONE}`,
  'the BDOS with restarts': `${fill(past(6, 0), 64, 0xff)}${SAY_DONE}`,
  "the 6510's BIOS": `${fill(' ld hl,$f900', 0x700, 0xff)}${SAY_DONE}`,
  "the 6510's routines with a loop": `${fill(' ld hl,$fa3c', 0x1c0, 0x4c)}${fill(' ld hl,$3c4c', 3, 0x4c)}${SAY_DONE}`,
  'the BIOS, before a warm boot': `${fill(past(1, -3), 200, 0xe5)} rst 0`,
  'the BIOS, before asking for a key': `${fill(past(1, -3), 200)}${callBios(9)}`,
  'the BIOS with a loop, before a call that is not watched': `${fill(past(1, -3), 200, 0xe9)}${callBios(6)}`,
};

const PATCHES = {
  'overlays the CCP': `${fill(past(6, -0x806), 0x806, 0xff)}${SAY_DONE}`,
  "hooks the BDOS's entry": ` ld hl,(6)\n inc hl\n ld e,(hl)\n ld (hl),lo(hook)\n inc hl\n ld d,(hl)\n ld (hl),hi(hook)
 ld (hook + 1),de\n${SAY_DONE}\nhook: jp 0`,
  'takes over the error handlers': `${fill(past(6, 3), 8, 1)}${SAY_DONE}`,
  'stores in the unused restarts': `${fill(' ld hl,8', 0x50, 1)}${SAY_DONE}`,
};

describe.each([
  ['48K', {}],
  ['52K', { memory: 52 }],
  ['60K', { memory: 60 }],
  ["Commodore's", { A: lacks('commodore') ? null : systemDisk('commodore') }],
])('under the %s system', (name, settings) => {
  const test = it.skipIf('A' in settings && !settings.A);

  test.each(Object.entries(RUINS))('a program that overwrites %s ends the run', async (_, source) => {
    const { status, reason } = await play(source, settings);
    expect([status, reason]).toEqual([4, expect.stringMatching(/overwr\w+ the system/)]);
    expect(reason.includes(ADVICE)).toBe(name !== '60K');
  });

  test.each(Object.entries(PATCHES))('a program that %s goes on', async (_, source) => {
    const { status, output, warnings } = await play(source, settings);
    expect([status, warnings, output]).toEqual([0, [], expect.stringMatching(/done.*B: P/s)]);
  });
});

it('finds any 24 bytes of code that have been overwritten', async () => {
  const place = fc.oneof(fc.integer({ min: 0x20, max: 0x300 }), fc.integer({ min: 0xe80, max: 0x1100 }));
  await fc.assert(
    fc.asyncProperty(place, fc.constantFrom(0x55, 0xff, 0x76), async (offset, byte) => {
      const { status, reason } = await play(`${fill(past(6, offset), 24, byte)}${SAY_DONE}`);
      expect([status, reason]).toEqual([4, expect.stringContaining('overwrote the system')]);
    }),
    { seed: 13, numRuns: 8 },
  );
});

it('lets a program use the memory of the BDOS and then boot', async () => {
  expect((await play(`${fill(past(6, -6), 0xe00, 0xff)} rst 0`)).status).toBe(0);
});

it('lets a program compute for minutes while it borrows page zero, if it prints now and then', async () => {
  const source = ` ld hl,(6)\n ld (bdos + 1),hl\n xor a\n ld (5),a\n ld b,120
round: push bc\n ld b,2\nslow: dec de\n ld a,d\n or e\n jr nz,slow\n djnz slow
 ld e,'.'\n ld c,2\nbdos: call 0\n pop bc\n djnz round\n rst 0`;
  const { status, emulatedSeconds } = await play(source);
  expect([status, emulatedSeconds > 100]).toEqual([0, true]);
});

it('stops a program that runs into an unused restart', async () => {
  const { status, reason } = await play(' rst $38');
  expect([status, reason]).toEqual([4, expect.stringContaining('halted at 0038h, so the program has crashed')]);
});

describe('the advice', () => {
  const SCREEN_WITH_COMPLAINT = `"${'-'.repeat(470)}",27,"[5;1HNot enough memory",27,"[6;1H${'-'.repeat(400)}"`;
  const say = (text: string) => ` ld de,text\n ld c,9\n call 5\n rst 0\ntext: db ${text},"$"`;

  it.each([
    '"Out of memory!"',
    '"** Heap Overflow",13,10',
    '"%Error: Insufficient main storage"',
    '"not enough RAM"',
    '"error: insufficient node space"',
    SCREEN_WITH_COMPLAINT,
  ])('follows %s', async (text) => {
    const { status, warnings } = await play(say(text));
    expect([status, warnings]).toEqual([0, [expect.stringContaining(ADVICE)]]);
    expect((await play(say(text), { memory: 60 })).warnings).toEqual([]);
  });

  it.each(['"12K of memory free"', '"Insufficient disk space"', '"puts(",34,"out of memory",34,")"'])(
    'does not follow %s',
    async (text) => {
      expect((await play(say(text))).warnings).toEqual([]);
    },
  );

  it('follows BAD LOAD', async () => {
    const large = ' ret\n ds $b000';
    expect(await play(large)).toMatchObject({ status: 3, reason: expect.stringMatching(/BAD LOAD.*48K.*--memory 60/) });
    expect((await play(large, { memory: 52 })).status).toBe(0);
  });
});
