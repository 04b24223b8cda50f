import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { D64 } from '../../../src/disk/d64.ts';
import { installSystem, systemMemoryK } from '../../../src/disk/system-disk.ts';
import { systemImage } from '../../../src/host/firmware.ts';
import { dataDisk, program, runGuest, systemDisk } from '../../support/guest.ts';
import { hasMaterial, material } from '../../support/material.ts';
import { PROGRAMS } from '../../support/programs.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { call, file, named, keys as queuedKeys, runProbe } from './probe.ts';

const keys = (text: string) => `;@keys ${text}`;
const contentOf = (run, letter) => run.session.drives.volume(letter).content().bytes;
const withoutSize = (text: string) => text.replace(/\d+K CP\/M|\d+H USE FACTOR/g, '');

function diskOf(memoryK: number) {
  const disk = new D64(systemDisk('bundled'));
  installSystem(disk, systemImage(), memoryK);
  return disk.bytes;
}

/** Fills all that page zero offers, checks it, and prints the pages of the BDOS and the BIOS as characters. */
const FILL_MEMORY = program(`
        ld sp,$100
        ld bc,(6)
        ld hl,last
fill:   ld (hl),l
        call step
        jr nz,fill
        ld hl,last
check:  ld a,(hl)
        cp l
        jp nz,0
        call step
        jr nz,check
        ld a,(7)
        call show
        ld a,(2)
        call show
        rst 0
step:   inc hl
        push hl
        or a
        sbc hl,bc
        pop hl
        ret
show:   ld e,a
        ld c,6
        jp 5
last:`);

const UTILITIES = [
  ...['ASM HELLO', 'LOAD HELLO', 'HELLO', 'DUMP HELLO.COM', 'PIP B:=*.COM[V]', 'STAT B:*.*', 'STAT DSK:'],
  ...['ED B:NOTE.TXT', 'I', 'a note', '^Z', 'E', 'TYPE B:NOTE.TXT', 'PIP LST:=B:NOTE.TXT', 'SUBMIT B:JOB'],
  ...['CONFIG', keys('5!'), '2A', '', '', keys('67'), 'COPY B:', keys('3'), '', '', keys('x4')],
];

async function useUtilities(memory: number) {
  const B = dataDisk({ 'JOB.SUB': 'XSUB\nDDT HELLO.COM\nL100,108\nG0\nB:LINE\nfed\n', ...PROGRAMS });
  const { status, reason, transcript, printed } = await runGuest(UTILITIES, { memory, drives: { B } });
  return { status, reason, printed, transcript: withoutSize(transcript) };
}

describe.each([
  [52, '\xbe\xbf', 'standard'],
  [60, '\xdc\xea', 'iorq'],
])('the %iK system', (memory, pages, cartridge) => {
  it('gives programs all its memory, from a disk of its own too', async () => {
    const drives = { A: diskOf(memory), B: dataDisk({ 'FILL.COM': FILL_MEMORY }) };
    const run = await runGuest(['B:FILL', 'DIR B:'], { drives, output: 'raw' });
    expect(run.transcript).toMatch(new RegExp(`${memory}K CP/M.*${pages}.*B: FILL`, 's'));
    expect([run.session.cartridge, systemMemoryK(new D64(drives.A))]).toEqual([cartridge, memory]);
  });

  it('runs the utilities as the 48K system does', async () => {
    const result = await useUtilities(memory);
    expect(result).toEqual(await useUtilities(48));
    expect([result.reason, result.transcript]).toEqual([
      'the script ended at the prompt',
      expect.stringMatching(/\(xsub active\).*\[FED\]/is),
    ]);
  });

  it('heeds the patches that programs make through page zero', async () => {
    const steps = [queuedKeys('ab'), call(1), call(11), call(1), call(28), named('NEW'), file(22), call(14, 9)];
    const result = await runProbe('bundled', steps, {}, diskOf(memory));
    expect(result).toBe(await runProbe('bundled', steps));
    expect(result).toMatch(/1: a61.*#D.*#S/s);
  });

  it('reports the errors of the BDOS', async () => {
    const { status, reason } = await runGuest(['E:'], { memory });
    expect([status, reason]).toEqual([3, expect.stringContaining('Bdos Err On E: Select')]);
  });

  it('boots from a folder, and goes on from a snapshot', async () => {
    const A = scratchFolder({ 'line.com': PROGRAMS['LINE.COM'] });
    const saveState = join(scratchFolder({}), 'state');
    const first = await runGuest(['LINE', ';@quit'], { memory, drives: { A }, saveState });
    expect(first.transcript).toContain(`${memory}K CP/M`);
    const second = await runGuest(['hi', '^C', 'SAVE 1 NEW.COM'], { loadState: saveState, drives: { A } });
    expect([second.status, second.transcript]).toEqual([0, expect.stringContaining('[hi]')]);
    expect(readFileSync(join(A, 'new.com'))).toHaveLength(256);
  });

  it('starts systems of other sizes, and is what MOVCPM makes by default', async () => {
    const script = ['MOVCPM 47', 'MOVCPM 48', 'DIR *.ASM', '^C', 'MOVCPM * *', 'SYSGEN', '', keys('B'), '', ''];
    const run = await runGuest(script, { memory, drives: { B: systemDisk('bundled') } });
    expect([run.status, run.output]).toEqual([0, expect.stringMatching(/c64cpm 47K.*c64cpm 48K.*HELLO/s)]);
    expect(Buffer.compare(contentOf(run, 'B'), diskOf(memory))).toBe(0);
  });

  it.skipIf(!hasMaterial)("runs with Commodore's ROMs", async () => {
    const run = await runGuest(['SAVE 1 X', 'DIR X'], { memory, roms: material('roms') });
    expect([run.status, run.output]).toEqual([0, expect.stringContaining('A: X')]);
  });

  it('survives RESTORE, whichever processor has the bus', async () => {
    const { session } = await runGuest([], { memory });
    session.type([...Buffer.from('DUMP DUMP.COM\r')]);
    let shown = '';
    session.output.listen((bytes) => {
      shown += Buffer.from(bytes).toString('latin1');
    });
    while (session.advance(997) !== 'waiting') session.machine.pressRestore();
    expect([session.atPrompt, shown]).toEqual([true, expect.stringContaining('\n01F8 ')]);
  });
});

it('makes do with 52K when a 60K system finds the real cartridge', async () => {
  const { status, output } = await runGuest(['MOVCPM 60', 'DIR *.ASM']);
  expect([status, output]).toEqual([0, expect.stringMatching(/c64cpm 52K.*HELLO/s)]);
});
