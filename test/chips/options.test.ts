import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { assembleFile, assembleText } from '../../roms/assembler/assemble.ts';
import { WavFile } from '../../src/host/audio-file.ts';
import { PALETTES } from '../../src/machine/palette.ts';
import { cli } from '../support/cli.ts';
import { runGuest } from '../support/guest.ts';
import { hasMaterial, material, projectPath } from '../support/material.ts';
import { scratchFolder } from '../support/scratch.ts';
import { notesIn, RATE } from './listening.ts';

const SCALE = assembleFile(projectPath('fixtures/sound/scale.asm')).bytes;

function samplesOf(bytes: Buffer) {
  return Array.from({ length: bytes.length / 2 }, (_, index) => bytes.readInt16LE(2 * index));
}

describe('--audio', () => {
  test("records the Z80's scale in tune, and the same under both engines", () => {
    let cwd = '';
    const [wav, again] = ['auto', 'interpreter'].map((engine) => {
      cwd = scratchFolder({ 'SCALE.COM': SCALE });
      const words = ['run', '--audio', 'scale.wav', '--engine', engine, '--report', 'report.json', 'SCALE.COM'];
      expect(cli(words, { cwd })).toMatchObject({ status: 0, stderr: '' });
      return readFileSync(join(cwd, 'scale.wav'));
    });
    expect(wav.equals(again)).toBe(true);
    const lengths = [wav.readUInt32LE(4) + 8, wav.readUInt32LE(40) + 44];
    expect([wav.toString('latin1', 8, 16), wav.readUInt32LE(24), ...lengths]).toEqual([
      'WAVEfmt ',
      RATE,
      wav.length,
      wav.length,
    ]);

    const samples = samplesOf(wav.subarray(44));
    const { emulatedSeconds } = JSON.parse(readFileSync(join(cwd, 'report.json'), 'utf8'));
    expect(samples.length / RATE).toBeCloseTo(emulatedSeconds, 3);
    const wanted = [-9, -7, -5, -4, -2, 0, 2, 3].map((semitones) => 440 * 2 ** (semitones / 12));
    const errors = notesIn(samples).map((hertz, note) => Math.abs(hertz / wanted[note] - 1));
    expect(errors).toHaveLength(8);
    expect(Math.max(...errors)).toBeLessThan(0.01);
  });

  test('a file that is full says so once, and stays valid', () => {
    const path = join(scratchFolder(), 'full.wav');
    const warnings: string[] = [];
    const file = new WavFile(path, RATE, (message) => warnings.push(message), 10);
    for (let block = 0; block < 3; block++) file.write(Int16Array.of(1, -2, 3));
    file.close();
    const wav = readFileSync(path);
    expect([wav.readUInt32LE(40), samplesOf(wav.subarray(44)), warnings.length]).toEqual([10, [1, -2, 3, 1, -2], 1]);
  });

  test.skipIf(process.platform === 'win32')('play goes to the first player that works', () => {
    const cwd = scratchFolder({
      'SCALE.COM': SCALE,
      'bin/paplay': '#!/bin/sh\nexit 1\n',
      'bin/aplay': '#!/bin/sh\nexec /bin/cat > played.raw\n',
    });
    for (const name of ['paplay', 'aplay']) chmodSync(join(cwd, 'bin', name), 0o755);
    const words = ['run', '--audio', 'play', '--speed', 'real', 'SCALE.COM'];
    expect(cli(words, { cwd, env: { PATH: join(cwd, 'bin') } })).toMatchObject({ status: 0, stderr: '' });
    // A busy host may cut a note in two.
    const notes = notesIn(samplesOf(readFileSync(join(cwd, 'played.raw'))));
    expect(notes.some((hertz) => Math.abs(hertz - 440) < 4)).toBe(true);
  });

  test('play needs the real speed', async () => {
    const { status, reason } = await runGuest([], { audio: 'play' });
    expect([status, reason]).toEqual([2, expect.stringContaining('needs --speed real')]);
  });
});

describe('a .prg file', () => {
  const BASIC_LINE = ' org $801\n db $0b,$08,10,0,$9e,"2061",0,0,0';
  function prg(head: string, ending: string) {
    const { origin, bytes } = assembleText(` cpu 6510\n${head}\n lda #'!'\n jsr $ffd2\n${ending}`);
    return Uint8Array.of(origin & 0xff, origin >> 8, ...bytes);
  }
  const reports = (value: number) => ` lda #${value}\n sta $d7ff\n jmp $`;

  describe.each([undefined, material('roms')])('with the ROMs of %s', (roms) => {
    test.skipIf(roms && !hasMaterial).each([
      [BASIC_LINE, 0, 0],
      [' org $c000', 0xff, 1],
    ])('starts, and ends the run through the debug cartridge: %#', async (head, value, status) => {
      const result = await runGuest([], { native: true, debugCart: true, roms, prg: prg(head, reports(value)) });
      expect([result.status, result.transcript.trim(), result.warnings]).toEqual([status, '!', []]);
    });
  });

  test('is named in place of a disk, and the script goes on after it', () => {
    const cwd = scratchFolder({ 'Poke.PRG': prg(BASIC_LINE, ' lda #42\n sta $c000\n rts') });
    const { status, stdout, stderr } = cli(['boot', '--native', 'Poke.PRG', '--debug-cart'], {
      cwd,
      input: 'PRINT PEEK(49152)\n',
    });
    expect([status, stdout, stderr]).toEqual([
      0,
      expect.stringMatching(/!.* 42/s),
      expect.stringMatching(/before any write/),
    ]);
  });

  test.each([
    [{ native: true, prg: Uint8Array.of(1, 8) }, /too short/],
    [{ native: true, prg: Uint8Array.of(0xff, 0xff, 1, 2) }, /runs past \$FFFF/],
    [{ prg: Uint8Array.of(1, 8, 0) }, /give --native/],
  ])('that cannot run is refused: %#', async (settings, reason) => {
    const result = await runGuest([], settings);
    expect([result.status, result.reason]).toEqual([2, expect.stringMatching(reason)]);
  });
});

describe('colours', () => {
  test("the bright palette's default text has a contrast of 4.5 or more", () => {
    const linear = (value: number) => (value <= 10 ? value / 3294.6 : ((value / 255 + 0.055) / 1.055) ** 2.4);
    const [paper, ink] = [6, 14].map((colour) => {
      const [red, green, blue] = PALETTES.bright[colour].map(linear);
      return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
    });
    expect((ink + 0.05) / (paper + 0.05)).toBeGreaterThan(4.5);
  });

  test('a screenshot is enlarged and recoloured only on request', async () => {
    const path = join(scratchFolder(), 'screen.png');
    const shot = async (settings: object) => {
      await runGuest([`;@screenshot ${path}`], settings);
      return PNG.sync.read(readFileSync(path));
    };
    const [plain, large] = [await shot({}), await shot({ palette: 'bright', scale: 3 })];
    expect([plain.width, plain.height, ...plain.data.subarray(0, 3)]).toEqual([384, 272, 0x70, 0x6d, 0xeb]);
    expect([large.width, large.height, ...large.data.subarray(0, 3)]).toEqual([1152, 816, ...PALETTES.bright[14]]);
    const isInk = ({ data, width }: PNG, x: number, y: number) => data[4 * (y * width + x)] === data[0];
    let differing = 0;
    for (let y = 0; y < large.height; y++) {
      for (let x = 0; x < large.width; x++) {
        if (isInk(large, x, y) !== isInk(plain, Math.floor(x / 3), Math.floor(y / 3))) differing++;
      }
    }
    expect(differing).toBe(0);
  });
});
