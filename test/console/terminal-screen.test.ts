import xterm from '@xterm/headless';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { namedKeys } from '../../src/console/keys.ts';
import { Attribute, DEFAULT_COLOUR } from '../../src/console/terminal-grid.ts';
import { terminalKeys } from '../../src/console/terminal-keys.ts';
import { TerminalScreen } from '../../src/console/terminal-screen.ts';

const TYPES = ['adm3a', 'vt52', 'ansi'] as const;
const bytes = (text: string) => Buffer.from(text, 'latin1');

function screenAfter(type, text) {
  const screen = new TerminalScreen(type);
  screen.write(bytes(text));
  return screen;
}

const shown = (screen) => screen.rows().join('|').replace(/\|+$/, '');
const THREE_ROWS = 'one\r\ntwo\r\nsix';

describe.each([
  {
    type: 'adm3a',
    cases: [
      ['addresses the cursor', '\x1b="#x', '||   x'],
      ['moves up, left and right', '\n\nab\x0bc\b\b\bd\f\fe', '|d ce|ab'],
      ['clears', `${THREE_ROWS}\x1ax`, 'x'],
      ['goes home', `${THREE_ROWS}\x1eO`, 'One|two|six'],
      ['erases to the end of the row', `${THREE_ROWS}\x1b=!!\x18`, 'one|t|six'],
      ['erases to the end of the screen', `${THREE_ROWS}\x1b=!!\x17`, 'one|t'],
      ['inserts a row', `${THREE_ROWS}\x1b=! \x1bE`, 'one||two|six'],
      ['deletes a row', `${THREE_ROWS}\x1b=! \x1bR`, 'one|six'],
      ['remembers the cursor', 'a\x1bB6\r\nb\x1bC6c', 'ac|b'],
      ['reads past graphics', '\x1b*ab\x1bLabcdx', 'x'],
      ['wraps at once', `${'x'.repeat(80)}\r\ny`, `${'x'.repeat(80)}||y`],
    ],
  },
  {
    type: 'vt52',
    cases: [
      ['addresses the cursor', '\x1bY"#x', '||   x'],
      ['keeps the row when given none', '\n\x1bY~"x', '|  x'],
      ['moves', '\x1bB\x1bB\x1bC\x1bCa\x1bA\x1bD\x1bDb', '| b|  a'],
      ['clears', `${THREE_ROWS}\x1bH\x1bJx`, 'x'],
      ['erases to the end of the row', `${THREE_ROWS}\x1bY!!\x1bK`, 'one|t|six'],
      ['scrolls back', `${THREE_ROWS}\x1bH\x1bI`, '|one|two|six'],
      ['inserts and deletes rows', `${THREE_ROWS}\x1bH\x1bM\x1bB\x1bL`, 'two||six'],
      ['inserts and deletes characters', 'abc\r\x1bN\x1b@xy\x1bOz', 'xyzc'],
      ['wraps only when more follows', `${'x'.repeat(80)}\r\ny`, `${'x'.repeat(80)}|y`],
    ],
  },
  {
    type: 'ansi',
    cases: [
      ["takes Turbo Pascal's padded numbers", '\x1b[03;04Hx', '||   x'],
      ['takes NULs inside a sequence', '\x1b[2\0;2\0Hx', '| x'],
      ['draws lines', '\x1b(0lqk\x1b(Bq\x1b)0\x0ex\x0fx', '┌─┐q│x'],
      ['counts from the region in origin mode', '\x1b[3;9r\x1b[?6h\x1b[2;1Hx', '|||x'],
      ['passes over what it does not know', '\x1b[?1049h\x1b[>4;2m\x1b#6\x1b[38;5;1mx', 'x'],
    ],
  },
])('$type', ({ type, cases }) => {
  it.each(cases)('%s', (_, text, expected) => {
    expect(shown(screenAfter(type, text))).toBe(expected);
  });

  it('scrolls, expands tabs and ignores bit 7', () => {
    const screen = screenAfter(type, `gone\r\n\xc1\tb${'\r\n'.repeat(23)}end`);
    expect(shown(screen)).toBe(`A       b${'|'.repeat(23)}end`);
  });
});

it.each([
  ['adm3a', '\x1bB0\x1bB1a\x1bC0\x1bC1b\x1bC4', Attribute.reverse | Attribute.dim],
  ['vt52', '\x1bpa\x1bqb\x1bx5', Attribute.reverse],
  ['ansi', '\x1b[1;4ma\x1b[mb\x1b[?25l', Attribute.bold | Attribute.underline],
])('%s sets attributes and hides the cursor', (type, text, attributes) => {
  const screen = screenAfter(type, text);
  expect([screen.cell(0, 0).attributes, screen.cell(0, 1).attributes]).toEqual([attributes, 0]);
  expect(screen.cursor).toEqual({ row: 0, column: 2, visible: false });
});

it('rings and answers', () => {
  const screen = new TerminalScreen('ansi');
  const heard = [];
  screen.onBell = () => heard.push('bell');
  screen.onAnswer = (text) => heard.push(text);
  screen.write(bytes('\x1b[5;7H\x07\x1b[6n'));
  expect(heard).toEqual(['bell', '\x1b[5;7R']);
});

it("knows a full-screen program until the system speaks again, and leaves out the loader's asterisks", () => {
  const screen = new TerminalScreen('adm3a');
  screen.writeConsole(bytes('\x1b=  x'), 'program');
  expect(screen.fullScreen).toBe(true);
  screen.writeConsole(bytes('\r***'), 'loader');
  screen.writeConsole(bytes('\r\nA>'), 'system');
  expect([screen.fullScreen, shown(screen)]).toEqual([false, 'x|A>']);
});

it("gives scripts WordStar's arrows", () => {
  expect(terminalKeys(namedKeys('<UP><DOWN><LEFT><RIGHT>a<F1>'))).toEqual([5, 24, 19, 4, 97, { key: 4 }]);
});

it.each(TYPES)('%s comes out the same when saved and restored at any byte', (type) => {
  const unit = fc.constantFrom(...'\x1b\x1b\x1b[[;12907=YBCELMRHJKmrhl(x\r\n\b\t\x0e\x1a\xff');
  const text = fc.string({ unit, maxLength: 200, size: 'max' });
  fc.assert(
    fc.property(text, text, (first, second) => {
      const restored = new TerminalScreen(type);
      restored.loadState(JSON.parse(JSON.stringify(screenAfter(type, first).saveState())));
      restored.write(bytes(second));
      expect(JSON.stringify(restored.saveState())).toBe(JSON.stringify(screenAfter(type, first + second).saveState()));
    }),
    { seed: 1, numRuns: 100 },
  );
});

it('ansi shows what xterm.js shows', async () => {
  const number = fc.integer({ min: 0, max: 30 });
  const piece = fc.oneof(
    fc.constantFrom('word', 'a long stretch of text that gets to the edge', '\r', '\n', '\t', '\b'),
    fc.constantFrom('\x1bD', '\x1bM', '\x1bE', '\x1b[4h', '\x1b[4l'),
    fc.tuple(number, fc.constantFrom(...'@ABCDEFGLMPSXd')).map(([count, final]) => `\x1b[${count}${final}`),
    fc.tuple(number, number, fc.constantFrom(...'Hfr')).map(([one, two, final]) => `\x1b[${one};${two * 3}${final}`),
    fc.tuple(fc.nat(2), fc.constantFrom(...'JK')).map(([part, final]) => `\x1b[${part}${final}`),
    fc.constantFrom(0, 1, 7, 22, 27, 31, 39, 44, 49, 92, 105).map((code) => `\x1b[${code}m`),
  );
  // With the last column just written, xterm.js erases from past the edge, and a VT102 from that column.
  const session = fc
    .array(piece, { maxLength: 60, size: 'max' })
    .map((pieces) => pieces.map((each) => (/[JK]$/.test(each) ? `\x1b[C${each}` : each)).join(''));
  const peer = new xterm.Terminal({ cols: 80, rows: 24, scrollback: 0, allowProposedApi: true });
  const describeCells = (cellAt) =>
    Array.from({ length: 80 * 24 }, (_, at) => cellAt(Math.floor(at / 80), at % 80)).join();
  await fc.assert(
    fc.asyncProperty(session, async (text) => {
      peer.reset();
      await new Promise((resolve) => peer.write(text, resolve));
      const screen = screenAfter('ansi', text);
      const ours = describeCells((row, column) => {
        const { character, foreground, attributes } = screen.cell(row, column);
        return character === ' ' ? '' : [character, foreground, attributes];
      });
      const theirs = describeCells((row, column) => {
        const cell = peer.buffer.active.getLine(row).getCell(column);
        const attributes = (cell.isBold() ? Attribute.bold : 0) | (cell.isInverse() ? Attribute.reverse : 0);
        return (
          cell.getChars().trim() && [
            cell.getChars(),
            cell.isFgDefault() ? DEFAULT_COLOUR : cell.getFgColor(),
            attributes,
          ]
        );
      });
      expect(ours).toBe(theirs);
    }),
    { seed: 1, numRuns: 200 },
  );
});
