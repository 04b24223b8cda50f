import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SCREEN_LEFT, SCREEN_TOP } from '../../src/machine/picture.ts';
import { bitmapFrame } from '../../src/tui/bitmap-frame.ts';
import { c64Style, colourDepth, withPalette } from '../../src/tui/colours.ts';
import { place } from '../../src/tui/layout.ts';
import { statusLine } from '../../src/tui/status-line.ts';
import { columnsOf, wrapToFit } from '../../src/tui/text-fit.ts';

describe('colours', () => {
  it.each([
    [{ TERM: 'xterm-256color' }, '256'],
    [{ TERM: 'xterm-256color', CI: 'true' }, '256'],
    [{ TERM: 'xterm-256color', COLORTERM: 'truecolor' }, 'true'],
    [{ TERM: 'screen', TMUX: 'yes' }, '16'],
    [{ TERM: 'linux' }, '16'],
    [{ TERM: 'vt100' }, 'none'],
    [{ TERM: 'xterm-256color', NO_COLOR: '1' }, 'none'],
    [{ TERM: 'xterm-256color', FORCE_COLOR: '1' }, '16'],
  ])('%j has %s', (environment, depth) => {
    expect(colourDepth(environment)).toBe(depth);
  });

  it.each(['16', '256'])('no colour vanishes on another among %s', (depth) => {
    for (let pair = 0; pair < 256; pair++) {
      const look = c64Style(depth, pair >> 4, pair & 15);
      expect(look >> 9 === (look & 0x1ff)).toBe(pair >> 4 === (pair & 15));
    }
  });

  it("puts exact colours into codes, and leaves the guest's text alone", () => {
    expect(withPalette('\x1b[48;5;19;38;5;231m38;5;19m', 'true', 'colodore')).toBe(
      '\x1b[48;2;46;44;155;38;2;255;255;255m38;5;19m',
    );
  });
});

it('always keeps the cursor in view and the frame inside the window', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 60 }),
      fc.integer({ min: -9, max: 40 }),
      fc.nat(24),
      (room, before, cursor) => {
        const { start, length, skipped } = place(25, room, before, cursor);
        expect(start >= 0 && start + length <= room && skipped >= 0 && skipped + length <= 25).toBe(true);
        expect(cursor >= skipped && cursor < skipped + length).toBe(true);
      },
    ),
    { seed: 1 },
  );
});

it('fits the status line to any width, and keeps the menu key', () => {
  const drives = [...'ABCD'].map((letter) => ({ letter, name: '日本語 with a long name.d64', active: true }));
  for (let columns = 12; columns < 200; columns++) {
    for (const notice of [undefined, 'a notice '.repeat(20)]) {
      const line = statusLine({ drives, caps: true, speed: 'speed max', keysLeft: 0, notice }, columns);
      expect([columnsOf(line), line.includes('Ctrl-] menu')]).toEqual([columns, true]);
    }
  }
});

it('wraps at blanks, and inside a word that is too long', () => {
  expect(wrapToFit('one two /a/very/long/path', 8)).toEqual(['one two', '/a/very/', 'long/pat', 'h']);
});

describe('a bitmap', () => {
  function frameOf(colourAt, room, depth) {
    const pixels = Uint8Array.from({ length: 384 * 272 }, (_, at) =>
      colourAt((at % 384) - SCREEN_LEFT, Math.floor(at / 384) - SCREEN_TOP),
    );
    const frame = bitmapFrame({ width: 384, height: 272, pixels }, room, depth, 0);
    const row = (number) =>
      Array.from({ length: frame.columns }, (_, column) => frame.cell(number, column)[1]).join('');
    return { frame, row };
  }

  it('keeps its shape and its colours', () => {
    const { frame } = frameOf((x, y) => (x < 160 ? 2 : y < 100 ? 5 : 7), { columns: 80, rows: 23 }, '256');
    expect([frame.columns, frame.rows]).toEqual([74, 23]);
    const corners = [frame.cell(0, 0), frame.cell(0, 73), frame.cell(22, 73)];
    expect(corners).toEqual([2, 5, 7].map((colour) => [c64Style('256', colour, colour), ' ']));
  });

  it.each(['256', 'none'])('keeps lines of one pixel, with colours: %s', (depth) => {
    const { row } = frameOf((x, y) => (y === 0 || x === 3 ? 1 : 6), { columns: 80, rows: 25 }, depth);
    expect(row(0).slice(1)).toBe('▀'.repeat(79));
    expect(row(1).trimEnd()).toBe('▐');
  });
});
