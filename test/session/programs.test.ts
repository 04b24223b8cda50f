import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { renderPicture } from '../../src/machine/picture.ts';
import { screenText } from '../../src/session/output/screen-text.ts';
import { dataDisk, runGuest, SYSTEMS, systemDisk, withFiles } from '../support/guest.ts';
import { hasMaterial, material } from '../support/material.ts';
import { PROGRAMS } from '../support/programs.ts';

const bytes = (name: string) => new Uint8Array(readFileSync(material(name)));
const diskOf = (folder: string, names: string[], more = {}) =>
  dataDisk({ ...Object.fromEntries(names.map((name) => [name, bytes(`${folder}/${name}`)])), ...more });
const keys = (text: string) => `;@keys ${text}`;

const PASCAL = `program Sum; var N, I, S: Integer;
begin
  Write('How many? '); ReadLn(N); S := 0;
${'  for I := 1 to N do S := S + I;\n'.repeat(100)}
  WriteLn('Sum ', S)
end.
`;

describe.skipIf(!hasMaterial).each(SYSTEMS)('under the %s system', (system) => {
  it('MBASIC runs a program that reads and polls', async () => {
    const script = [
      ...['B:MBASIC', '10 INPUT "Name"; N$', '20 FOR I=1 TO 3000: S=S+I: NEXT', '30 A$=INKEY$: IF A$="" THEN 30'],
      ...['40 PRINT N$; S; A$', 'RUN', 'Ada', keys('k'), ';@expect Ada 4.5015E+06 k', 'SAVE "B:low",A', 'SYSTEM'],
    ];
    const run = await runGuest(script, { drives: { A: systemDisk(system), B: diskOf('mbasic', ['MBASIC.COM']) } });
    expect([run.status, run.files('B').list()[1].name]).toEqual([0, 'low.BAS']);
  });

  it('Turbo Pascal compiles, and its editor edits', async () => {
    const B = diskOf('turbo', ['TURBO.COM', 'TURBO.MSG', 'TURBO.OVR'], { 'SUM.PAS': PASCAL });
    const edit = [
      keys('E'),
      'SUM',
      keys('<DOWN><DOWN>^Y'),
      "  Write('Count? '); ReadLn(N); S := 0;",
      ';@expect-screen /Count.*\\n\\s*for I/',
      keys('^KD'),
    ];
    const script = [
      'B:',
      'TURBO',
      keys('Y'),
      ...edit,
      keys('SOCQC'),
      keys('Q'),
      'SUM',
      ';@expect Count?',
      '3',
      ';@expect Sum 600',
    ];
    expect(await runGuest(script, { terminal: 'ansi', drives: { A: systemDisk(system), B } })).toMatchObject({
      failures: [],
    });
  });

  it('WordStar writes, saves and reopens a document', async () => {
    const B = diskOf('wordstar', ['WS.COM', 'WSMSGS.OVR', 'WSOVLY1.OVR']);
    const resized = system === 'commodore' ? ['MOVCPM 48 *', 'SYSGEN', '', keys('A'), '', ';@quit'] : [];
    const A = (await runGuest(resized, { drives: { A: systemDisk(system) } })).session.drives
      .volume('A')
      .content().bytes;
    const write = [keys('D'), 'NOTE', 'Dear reader,', keys('here is WordStar.<UP><LEFT>!^KD')];
    const script = [
      'B:',
      'WS',
      ...write,
      keys('D'),
      'NOTE',
      ';@expect-screen /^Dear reader!, +<\\nhere is WordStar\\./',
      keys('^KQX'),
    ];
    expect(await runGuest(script, { terminal: 'adm3a', drives: { A, B } })).toMatchObject({ failures: [] });
  });

  it("gives the same transcript with Commodore's ROMs", async () => {
    const script = ['DIR', 'PIP B:=POLL.COM', 'B:POLL', keys('k'), '^PSTAT B:', '^P'];
    const [own, real] = await Promise.all(
      [undefined, material('roms')].map((roms) =>
        runGuest(script, { roms, timeout: 100, drives: { A: withFiles(systemDisk(system), PROGRAMS), B: dataDisk() } }),
      ),
    );
    expect([real.status, real.transcript, real.printed]).toEqual([0, own.transcript, own.printed]);
    expect(own.printed).toContain('Bytes Remaining');
  });
});

describe.skipIf(!hasMaterial)("Commodore's disks", () => {
  it.each([
    ['system-a.d64.gz', 14, 73],
    ['system-b.d64.gz', 19, 30],
  ])('%s boots, and its STAT agrees with our file system', async (name, count, freeK) => {
    const run = await runGuest(['DIR', 'STAT *.*'], { drives: { A: bytes(`disks/${name}`) } });
    const listed = [...run.output.matchAll(/^ *(\d+) .* R\/W A:(\S+)/gm)].map(([, records, each]) => [
      each,
      128 * Number(records),
    ]);
    expect(run.transcript).toMatch(/^\n {4}COMMODORE 64 {3}44k CP\/M vers 2.2\n[^*]*\nA>DIR\n/);
    expect(run.output).toContain(`Bytes Remaining On A: ${freeK}k`);
    expect(listed).toHaveLength(count);
    expect(Object.fromEntries(listed)).toEqual(
      Object.fromEntries(
        run
          .files('A')
          .list()
          .map((file) => [file.name, file.bytes]),
      ),
    );
  });

  it('the two-drive patch finds B on device 9', async () => {
    const drives = { A: bytes('disks/two-drive-patch.d64'), B: dataDisk({ 'T.TXT': 'on B\n' }) };
    expect((await runGuest(['TYPE B:T.TXT'], { drives })).output).toBe('A>TYPE B:T.TXT\non B\n\nA>');
  });

  it('SOFT80 draws and scrolls its bitmap, and the transcript goes on', async () => {
    const run = await runGuest(['SOFT80', 'DIR', 'STAT *.*', 'STAT *.*'], {
      drives: { A: bytes('disks/zex-soft80.d64') },
    });
    expect([run.status, run.output]).toEqual([0, expect.stringMatching(/A>STAT \*\.\*\n\n Recs.*Remaining.*A>$/s)]);
    expect(run.session.machine.memory.peek(0xd011) & 0x20).toBe(0x20);
    expect(new Set(renderPicture(run.session.machine).pixels).size).toBeGreaterThan(1);
  });

  it('ZEXALL passes', async () => {
    const B = diskOf('cpu', ['ZEXALL.COM']);
    const { output } = await runGuest(['B:ZEXALL'], { drives: { B }, timeout: 110 });
    expect(output.match(/ OK$/gm)).toHaveLength(67);
  });

  it("the cartridge's test gets control back from the Z80", async () => {
    const A = bytes('disks/cartridge-test.d64');
    const run = await runGuest(['LOAD"*",8', 'RUN'], {
      native: true,
      roms: material('roms'),
      drives: { A },
      timeout: 100,
    });
    expect([run.status, run.z80TStates > 0]).toEqual([0, true]);
    expect(screenText(run.session)).toMatch(/6510 AGAIN IN COMMAND\s+READY/);
  });
});
