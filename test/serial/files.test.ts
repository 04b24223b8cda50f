import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { assembleText } from '../../roms/assembler/assemble.ts';
import { cli, filesIn } from '../support/cli.ts';
import { dataDisk, program, runGuest, systemDisk, withFiles } from '../support/guest.ts';
import { hasMaterial, material } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';
import { ACK, blocksOf, NAK, receiveProgram } from './rig.ts';

const EVERY_BYTE = Uint8Array.from({ length: 256 }, (_, index) => index);
const KERNALS = [['our KERNAL', {}], ...(hasMaterial ? [["Commodore's", { roms: material('roms') }]] : [])];
const MACHINES = [...KERNALS, ['52K', { memory: 52 }], ['60K', { memory: 60 }], ['PAL', { video: 'pal' }]];

async function exchange(script, input, files, settings = {}) {
  const serialOut = join(scratchFolder(), 'sent');
  const drives = { B: dataDisk(files), ...settings.drives };
  const serialIn = typeof input === 'string' ? Buffer.from(input, 'latin1') : input;
  const run = await runGuest(['B:', ...script], { timeout: 60, ...settings, drives, serialIn, serialOut });
  return { ...run, sent: new Uint8Array(readFileSync(serialOut)) };
}

/** A program that puts `routine` at $0E00, and then runs `main`, which can `call native`. */
const withRoutine = (routine, main) =>
  program(` ld hl,code\n ld de,$fe00\n ld bc,128\n ldir\n${main}
    native: ld a,7\n ld ($f900),a\n ld a,1\n ld ($ce00),a\n nop\n ret
    code: db ${assembleText(` cpu 6510\n org $0e00\n${routine}`).bytes.join()}`);

const OPEN_ONCE = ` lda $0f00\n cmp #$a5\n beq open\n lda #$a5\n sta $0f00
  lda #9\n ldx #2\n jsr $ffba\n lda #2\n ldx #lo(name)\n ldy #hi(name)\n jsr $ffbd\n jsr $ffc0\n jmp open
  name: db 6,0\nopen: ldx #9`;

describe('the reader and the punch', () => {
  const echo = program(
    ` ld b,0\nnext: push bc\n ld c,3\n call 5\n ld e,a\n ld c,4\n call 5\n pop bc\n djnz next\n ret`,
  );

  it.each(MACHINES)('pass every byte with %s', async (_, settings) => {
    const { status, sent } = await exchange(['ECHO'], EVERY_BYTE, { 'ECHO.COM': echo }, settings);
    expect([status, sent]).toEqual([0, EVERY_BYTE]);
  });

  it('give ^Z for ever after the input', async () => {
    const { sent } = await exchange(['ECHO'], 'ab', { 'ECHO.COM': echo });
    expect(Buffer.from(sent).toString()).toBe(`ab${'\x1a'.repeat(254)}`);
  });

  it('keep the rest of the input across commands and disk work', async () => {
    const script = ['A:PIP X=RDR:', 'DIR', 'A:PIP Y=RDR:', 'TYPE Y', 'TYPE X'];
    const [first, second] = [await exchange(script, 'one\x1atwo', {}), await exchange(script, 'one\x1atwo', {})];
    expect(first.output).toMatch(/TYPE Y\ntwo\nB>TYPE X\none\nB>$/);
    expect(second.emulatedSeconds).toBe(first.emulatedSeconds);
  });

  it('find the port in a snapshot that was made without it', async () => {
    const state = join(scratchFolder(), 'state');
    await runGuest(['PIP X=RDR:'], { saveState: state });
    const run = await runGuest(['PIP CON:=RDR:'], { loadState: state, serialIn: Buffer.from('found') });
    expect(run.transcript).toContain('found');
  });
});

describe.each(KERNALS)('a 6510 routine under CP/M, with %s', (_, settings) => {
  it('loses no byte while the Z80 has the bus', async () => {
    // Each call queues the last byte for sending, and polls once.
    const routine = `${OPEN_ONCE}\n jsr $ffc6\n jsr $ffe4\n pha\n jsr $ffcc\n pla\n sta $0f01\n beq done
      ldx #9\n jsr $ffc9\n lda $0f01\n jsr $ffd2\n jsr $ffcc\ndone: rts`;
    const main = `poll: ld b,0\npause: djnz pause\n call native\n ld a,($ff01)\n cp 26\n jr nz,poll\n ret`;
    const { sent, status } = await exchange(['P'], 'Hello, 6510', { 'P.COM': withRoutine(routine, main) }, settings);
    expect([status, Buffer.from(sent).toString()]).toEqual([0, 'Hello, 6510\x1a']);
  });

  it('ends with status 5 if it waits on after the input', async () => {
    const waiter = withRoutine(`${OPEN_ONCE}\n jsr $ffc6\nwait: jsr $ffcf\n jmp wait`, ' jp native');
    const { status, reason } = await exchange(['P'], 'x', { 'P.COM': waiter }, settings);
    expect([status, reason]).toEqual([5, expect.stringContaining("the user port's input ended")]);
  });
});

describe('RECEIVE', () => {
  const blocks = blocksOf(EVERY_BYTE);
  const receive = (input, { files = {}, name = 'X.BIN', ...settings } = {}) =>
    exchange([`RECEIVE ${name}`], input, { ...receiveProgram(), ...files }, settings);
  const commodore = hasMaterial ? [["Commodore's disk", { drives: { A: systemDisk('commodore') } }]] : [];

  it.each([...MACHINES, ...commodore])('takes a file with %s', async (_, settings) => {
    const { output, files, sent } = await receive(`${blocks.join('\r\n')}\r\n`, settings);
    expect(output).toContain('TRANSFER COMPLETE');
    expect(files('B').read('X.BIN')).toEqual(EVERY_BYTE);
    expect([...sent]).toEqual(blocks.map(() => ACK));
  });

  it('takes any line ends, and asks again for any damaged block', async () => {
    const damage = fc.option(fc.tuple(fc.nat(68), fc.constantFrom('', 'G', '7', '\0')));
    const line = fc.tuple(fc.constantFrom('\r', '\n', '\r\n', '\n\r\n'), damage);
    const property = fc.asyncProperty(fc.array(line, { minLength: 8, maxLength: 8 }), async (lines) => {
      const answers = [ACK];
      let input = '';
      for (const [index, [end, fault]] of lines.entries()) {
        const block = blocks[index];
        const damaged = fault ? block.slice(0, fault[0]) + fault[1] + block.slice(fault[0] + 1) : block;
        if (damaged !== block) answers.push(NAK);
        input += damaged === block ? block + end : damaged + end + block + end;
        answers.push(ACK);
      }
      const { files, sent } = await receive(`${input}:0000`);
      expect([files('B').read('X.BIN'), [...sent]]).toEqual([EVERY_BYTE, answers]);
    });
    await fc.assert(property, { seed: 11, numRuns: 8 });
  });

  it('fills an unfinished record with ^Z', async () => {
    const { files } = await receive([blocks[2], ':00', ''].join('\n'));
    expect([...files('B').read('X.BIN')]).toEqual([...EVERY_BYTE.subarray(64, 96), ...Array(96).fill(0x1a)]);
  });

  const manyFiles = Object.fromEntries(Array.from({ length: 62 }, (_, index) => [`F${index}`, 'x']));
  it.each([
    ['FILENAME MUST BE SPECIFIED', '', { name: '' }],
    ['AMBIGUOUS FILES NOT ALLOWED', '', { name: 'X.*' }],
    ['NO DIRECTORY SPACE AVAILABLE', '', { files: manyFiles }],
    ['DISK FULL', blocksOf(new Uint8Array(2048)).join('\n'), { files: { BIG: new Uint8Array(130 * 1024) } }],
    ['TRANSFER BROKEN OFF', blocks.slice(0, 5).join('\n'), {}],
    ['TOO MANY BAD BLOCKS', ':20\n'.repeat(10), {}],
  ])('says %s, and keeps the old file', async (message, input, { files = {}, ...settings }) => {
    const run = await receive(input, { files: { 'X.BIN': EVERY_BYTE, ...files }, ...settings });
    expect([run.status, run.output]).toEqual([3, expect.stringContaining(message)]);
    expect(run.files('B').read('X.BIN')).toEqual(EVERY_BYTE);
    expect(run.files('B').find('X.$$$')).toBeUndefined();
  });

  it('says so if nothing is connected', async () => {
    const run = await runGuest(['RECEIVE X'], { drives: { A: withFiles(systemDisk('bundled'), receiveProgram()) } });
    expect([run.status, run.output]).toEqual([3, expect.stringContaining('NOTHING IS CONNECTED')]);
  });

  it('comes with run, whose output may not replace its input', () => {
    const cwd = scratchFolder({ 'blocks.txt': blocks.join('\n') });
    const run = (output) =>
      cli(['run', '--serial-in', 'blocks.txt', '--serial-out', output, 'receive', 'x.bin'], { cwd });
    expect(run('blocks.txt')).toMatchObject({ status: 2, stderr: expect.stringContaining('would replace') });
    expect(run('answers')).toEqual({ status: 0, stdout: 'TRANSFER COMPLETE\n', stderr: '' });
    expect(filesIn(cwd)['x.bin']).toBe(Buffer.from(EVERY_BYTE).toString('latin1'));
  });
});
