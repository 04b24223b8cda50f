import { describe, expect, it } from 'vitest';
import { textKeys } from '../../src/console/keys.ts';
import { newSession } from '../../src/library/equipment.ts';
import { dataDisk, lacks, program, runGuest, SYSTEMS, systemDisk } from '../support/guest.ts';
import { PROGRAMS } from '../support/programs.ts';

const POLL = ' ld c,11\n call 5\n or a\n jr nz,take\n';
const TAKE = 'take: ld c,1\n jp 5\n';
const DELAY = (rounds) => ` ld bc,${rounds}\ndelay: dec bc\n ld a,b\n or c\n jr nz,delay\n`;
const say = (text) => ` ld de,$ + 10\n ld c,9\n call 5\n jr $ + ${text.length + 3}\n db "${text}$"\n`;
const countDown = (polls, label) =>
  ` ld hl,${polls}\n${label}: push hl\n ld c,11\n call 5\n pop hl\n or a\n jp nz,take\n dec hl\n ld a,h\n or l\n jr nz,${label}\n`;

const LOOPS = {
  'counts in 16 bits': `loop: ld hl,(seed)\n inc hl\n ld (seed),hl\n${POLL} jr loop\n${TAKE}seed: dw 0`,
  'delays and counts': `loop:${DELAY(4000)} ld hl,seed\n inc (hl)\n${POLL} jr loop\n${TAKE}seed: db 0`,
  'polls once in most of a second': `loop:${DELAY(60000)}${POLL} jr loop\n${TAKE}`,
  'prints a dot now and then': `loop:${countDown(3000, 'again')}${say('.')} jr loop\n${TAKE}`,
};

describe.each(SYSTEMS)('under the %s system', (system) => {
  const run = (script, files = {}, settings = {}) =>
    runGuest(script, {
      timeout: 100,
      drives: { A: systemDisk(system), B: dataDisk({ ...PROGRAMS, ...files }) },
      ...settings,
    });

  it.skipIf(lacks(system)).each(Object.entries(LOOPS))(
    'a loop that %s gets its key in ten seconds',
    async (_, source) => {
      const files = { 'L.COM': program(source) };
      const [idle, given, starved] = [await run([]), await run(['B:L', ';@keys E'], files), await run(['B:L'], files)];
      expect([given.status, given.output, starved.status]).toEqual([0, expect.stringMatching(/\n\.*E\nA>$/), 5]);
      expect(given.emulatedSeconds - idle.emulatedSeconds).toBeLessThan(10);
    },
  );

  it.skipIf(lacks(system))('a computation that polls for a break gets none, however little it changes', async () => {
    const { output, emulatedSeconds } = await run(['B:SLOW', 'B:WORK']);
    expect([output, emulatedSeconds > 15]).toEqual(['A>B:SLOW\n.\nA>B:WORK\n.\nA>', true]);
  });

  it.skipIf(lacks(system)).each([
    ['in silence', 'loop: ld c,11\n call 5\n or a\n jr z,loop\n'],
    ['with dots', `loop:${countDown(2000, 'third')}${say('.')} jr loop\n`],
  ])('nor does one that goes on to wait %s', async (_, wait) => {
    const source = `${countDown(60000, 'first')}${countDown(60000, 'more')}${say('.')}${countDown(40000, 'second')}${say('done')}${wait}${TAKE}`;
    expect((await run(['B:L', ';@keys E'], { 'L.COM': program(source) })).output).toMatch(/\n\.done\.*E\nA>$/);
  });

  it.skipIf(lacks(system))('a routine on the 6510 gets a key from GETIN, and CP/M does not get it too', async () => {
    const routine = 'db $a9,0,$85,$c6,$20,$e4,$ff,$f0,$fb,$8d,$00,$12,$60';
    const call = ' ld a,7\n ld ($f900),a\n ld a,1\n ld ($ce00),a\n nop\n';
    const source = ` ld hl,code\n ld de,$fe00\n ld bc,13\n ldir\n${call} ld a,($200)\n ld e,a\n ld c,2\n jp 5\ncode: ${routine}`;
    const { status, output } = await run(['B:L', ';@keys 7', 'B:WORK'], { 'L.COM': program(source) });
    expect([status, output]).toEqual([0, 'A>B:L\n7\nA>B:WORK\n.\nA>']);
  });
});

describe('the directives that go by the clock', () => {
  const play = (script, settings = {}) =>
    runGuest(script, { timeout: 100, drives: { B: dataDisk(PROGRAMS) }, ...settings });

  it('play a game that never waits, alike at any speed and under both engines', async () => {
    const script = ['B:GAME', ';@until 040', ';@press x', ';@wait 1', ';@expect /\\[x\\].* 049/', ';@press Q'];
    const [first, second] = [await play(script), await play(script, { engine: 'interpreter', speed: 200 })];
    expect([first.failures, first.output]).toEqual([[], expect.stringMatching(/04[0-3] \[x\].* 05[0-3] \nA>$/)]);
    expect([second.output, second.z80TStates]).toEqual([first.output, first.z80TStates]);
  });

  it('press a key in the middle of a computation', async () => {
    expect((await play(['B:SLOW', ';@wait 5', ';@press x', ';@expect !', ';@quit'])).failures).toEqual([]);
  });

  it('let emulated time pass at the prompt', async () => {
    const [short, long] = [await play([]), await play([';@wait 2.5'])];
    expect(long.emulatedSeconds - short.emulatedSeconds).toBeCloseTo(2.5, 2);
  });

  it('fail with status 1 if the guest waits before it shows the text', async () => {
    expect(await play(['B:LINE', ';@until never'])).toMatchObject({
      status: 1,
      reason: expect.stringContaining('line 2'),
    });
  });

  it('end a game at once with ;@quit, and report its line', async () => {
    const { status, commands } = await play(['B:GAME', ';@wait 1', ';@quit']);
    expect([status, commands]).toEqual([0, [{ line: 1, text: 'B:GAME', z80TStates: expect.any(Number) }]]);
  });
});

it.each(Object.entries(LOOPS))('the key for a loop that %s comes at one time, however the run is cut', (_, source) => {
  const drives = { B: dataDisk({ 'L.COM': program(source) }) };
  const countsWith = (engine, cycles) => {
    const session = newSession({ engine, drives });
    session.type(textKeys('B:L\re'));
    while (session.advance(cycles) === 'running');
    return [session.counts, session.input.clock.busyTStates];
  };
  expect(countsWith('auto', 7919)).toEqual(countsWith('interpreter', 1e9));
});

it.each([
  ['without a look for keys', ''],
  ['and polls for a break', POLL],
])('a guest that prints much of the same %s is at work', async (_, poll) => {
  const count = ' ld hl,(left)\n dec hl\n ld (left),hl\n ld a,h\n or l\n jr nz,loop\n ret\n';
  const B = dataDisk({ 'L.COM': program(`loop:${say('all the same ')}${poll}${count}${TAKE}left: dw 21000`) });
  const { status, output } = await runGuest(['B:L', 'DIR B:'], { drives: { B } });
  expect([status, output.slice(-50)]).toEqual([0, expect.stringContaining('same \nA>DIR B:\n')]);
});
