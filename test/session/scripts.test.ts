import { describe, expect, it } from 'vitest';
import { dataDisk, lacks, program, runGuest, SYSTEMS, systemDisk, withFiles } from '../support/guest.ts';
import { PROGRAMS } from '../support/programs.ts';

describe.each(SYSTEMS)('under the %s system', (system) => {
  const test = it.skipIf(lacks(system));
  const files = { ...PROGRAMS, 'BIG.COM': new Uint8Array(50000), 'LOOKS.TXT': 'X?\nBAD LOAD\nNO SPACE\n' };
  const run = (script: string[], settings = {}) =>
    runGuest(script, { ...settings, drives: { A: withFiles(systemDisk(system), files), ...settings.drives } });

  test('types every printable character as written', async () => {
    const all = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 32 + index));
    for (const text of [all.slice(0, 50), all.slice(50), 'aAaAA  zz']) {
      expect((await run(['LINE', text], { raw: true })).output).toContain(`[${text}]`);
    }
  });

  test('puts in parameters and control keys', async () => {
    const { output } = await run(['LINE', '$1 $$1 $R ^^ ^1 ab^Hc $2'], { param: ['one', '$1^C'] });
    expect(output).toContain('[one $1 $R ^ ^1 ac $1^C]');
  });

  test.each(['POLL', 'COUNT'])('gives %s a key when it waits, and ends when there is none', async (name) => {
    expect(await run([name, ';@keys k'])).toMatchObject({ status: 0, output: `A>${name}\nk\nA>` });
    expect(await run([name])).toMatchObject({ status: 5, reason: expect.stringContaining('line 1') });
    expect((await run([name, ';@quit'])).status).toBe(0);
  });

  test('gives no key to a computation that looks for a break', async () => {
    expect((await run(['WORK', 'LINE', 'x'])).output).toBe('A>WORK\n.\nA>LINE\nx[x]\nA>');
  });

  test('types function keys', async () => {
    expect((await run([';@keys <F1>'])).output).toMatch(/^A>DIR\nA: /);
  });

  test.each([
    [['DIR NONE', 'TYPE LOOKS.TXT'], 0, 'prompt'],
    [['NONSUCH'], 3, 'NONSUCH?'],
    [['BIG'], 3, 'BAD LOAD'],
    [['SAVE 150 X', 'SAVE 150 Y'], 3, 'NO SPACE'],
    [['STAT HALT.COM $R/O', 'ERA HALT.COM'], 3, 'line 2: CP/M failed: Bdos Err On A: File R/O'],
    [['FAIL'], 3, 'FF00h'],
    [['P:'], 3, 'Bdos Err On P: Select'],
    [['HALT'], 4, 'halted at 0100h'],
    [['JAM'], 4, 'jammed at $0E00'],
    [['LINE'], 5, 'waited for input'],
    [['ERA *.*'], 5, 'waited for input'],
    [[`; ${'x'.repeat(126)}`], 2, 'the CCP takes 127'],
  ])('ends %j with status %i', async (script, status, reason) => {
    expect(await run(script)).toMatchObject({ status, reason: expect.stringContaining(reason) });
  });

  test('takes a command that fills the line', async () => {
    const line = `; ${'x'.repeat(125)}`;
    expect((await run([line])).output).toBe(`A>${line}\nA>`);
  });

  test('goes on after failures with --keep-going, and keeps the first status', async () => {
    const script = [';@expect nothing', 'NONSUCH', 'STAT HALT.COM $R/O', 'ERA HALT.COM', 'DIR P:', 'WORK'];
    const { status, failures, output } = await run(script, { keepGoing: true });
    expect([status, failures.map((failure) => failure.status)]).toEqual([1, [1, 3, 3, 3]]);
    expect(output).toMatch(/WORK\n\.\nA>$/);
  });

  test('stops at the same instruction under both engines', async () => {
    const [auto, plain] = await Promise.all(
      (['auto', 'interpreter'] as const).map((engine) => run(['WORK', 'SPIN'], { engine, maxTStates: 40_000_001 })),
    );
    expect(auto).toMatchObject({ status: 124, reason: expect.stringContaining('the Z80 was at 0100h') });
    expect(auto.session.saveState()).toEqual(plain.session.saveState());
    expect(auto.session.machine.z80.translator?.translatedInstructions).toBeGreaterThan(0);
  });

  test('keeps drive and user from line to line', async () => {
    const drives = { B: dataDisk({ '3:MINE': 'x' }) };
    expect((await run(['B:', 'USER 3', '^C', 'DIR'], { drives })).output).toContain('B: MINE');
  });

  test('changes the disk in a single drive', async () => {
    const { output, status } = await run(['TYPE B:T.TXT', 'DIR L*.TXT'], {
      driveType: '1541',
      drives: { B: dataDisk({ 'T.TXT': 'on B\n' }) },
    });
    expect(output).toMatch(/Insert disk B into drive 0, press return\s*on B\n.*Insert disk A.*LOOKS/s);
    expect(status).toBe(0);
  });

  test('refuses writes to a protected drive', async () => {
    expect(await run(['SAVE 1 X'], { writeProtect: ['A'] })).toMatchObject({
      status: 3,
      reason: expect.stringContaining('Bad Sector'),
    });
  });

  test.each([[[]], [['CONFIG', ';@keys 27']]])('prints readable text, after %j', async (setUp) => {
    const drives = { B: dataDisk({ 'T.TXT': 'Mixed Case 1\nline two\n' }) };
    expect((await run([...setUp, 'PIP LST:=B:T.TXT'], { drives })).printed).toBe('Mixed Case 1\nline two\n');
  });

  test('gives the exact bytes, or the screen', async () => {
    expect((await run(['^C', 'RUDE'], { output: 'raw' })).transcript).toContain(']]>\x1b[2J\r\n');
    expect((await run(['WORK'], { output: 'screen' })).transcript).toMatch(/A>WORK\n\.\nA>\n$/);
  });

  test('keeps the time of its video standard', async () => {
    const [ntsc, pal] = await Promise.all(
      (['ntsc', 'pal'] as const).map((video) => run(['SPIN'], { video, maxTStates: 4e8 })),
    );
    // Bad lines take 25 times 43 cycles of each frame.
    const expected = (each, hertz, frameCycles) =>
      (each.z80TStates / 2 + each.cpu6510Cycles) / (1 - 1075 / frameCycles) / hertz;
    expect(ntsc.emulatedSeconds).toBeCloseTo(expected(ntsc, 1_022_727, 65 * 263), 1);
    expect(pal.emulatedSeconds).toBeCloseTo(expected(pal, 985_248, 63 * 312), 1);
  });

  test('lets Z80 code call the 6510', async () => {
    const call = program(`
        ld hl,routine + $1000
        ld ($f906),hl
        ld a,9
        ld ($f900),a
        ld a,1
        ld ($ce00),a
        nop
        ld a,($f901)
        ld e,a
        ld c,2
        jp 5
routine: cpu 6510
        lda #'Z'
        sta $0901
        rts`);
    expect((await run(['B:CALL'], { drives: { B: dataDisk({ 'CALL.COM': call }) } })).output).toContain('\nZ\n');
  });
});
