import { expect, it } from 'vitest';
import { Attribute } from '../../src/console/terminal-grid.ts';
import { TerminalScreen } from '../../src/console/terminal-screen.ts';

function screenAfter(type, text) {
  const screen = new TerminalScreen(type);
  screen.write(Buffer.from(text, 'latin1'));
  return screen;
}

/** The rows that are not empty, each after its number. */
const shown = (screen) => screen.rows().flatMap((row, index) => (row === '' ? [] : `${index + 1}:${row}`));

it.each([
  ['adm3a', 'one \x1bG4REV\x1bG0 two', ['1:one REV two']],
  ['adm3a', 'a\x1b\x1b\x1bEb\x1b\x1b=! c', ['1:ab', '2:c']],
  ['adm3a', '\x1b=7 last\x1bB6\x1b=8 status\x1bC6\r\n', ['23:last', '25:status']],
  ['adm3a', '\x1bB7\x1b=8 kept\x1ax', ['1:x', '25:kept']],
  ['adm3a', '\x1b=8 lost\x1ax', ['1:x']],
  ['vt52', 'a\x1bj\x1bx1\x1bY8 status\x1bA\n\x1bk\x1bJb', ['1:ab', '25:status']],
  ['vt52', 'a\x1bx1\x1bY8 old\x1bE\rnew', ['1:a', '25:new']],
  ['vt52', '\x1bx1\x1bY8 status\x1bH\x1by1a\x1bY8!b', ['1:ab']],
  ['vt52', 'a\x1bY\x18b\x1brLc', ['1:abc']],
  ['ansi', '\x1b[3g\x1b[4G\x1bH\x1b[7G\x1bH\ra\tb\tc\x1b[2ZB', ['1:a  B  c']],
  ['ansi', '\x1b[9G\x1b[g\ra\tb', [`1:a${' '.repeat(15)}b`]],
  ['ansi', 'a\x1b]0;title\r\n\x07b\x1b]2;more\x1b\\c\x1bPdata\x1b\\d', ['1:abcd']],
  ['ansi', 'a\x1b[3\x18b\x1b\x1ac\x1b]0;x\x18d', ['1:abcd']],
  ['ansi', `a\x1b[${'1;'.repeat(400)}mb\x1b[\x7f1\x7fCc`, ['1:ab c']],
  ['ansi', '\x1b(0\x1b7\x1b(B\nq\x1b8q', ['1:─', '2:q']],
  ['ansi', '\x1b7\x1b)0\x0e\nq\x1b8q', ['1:q', '2:─']],
])('%s shows case %#', (type, text, rows) => {
  expect(shown(screenAfter(type, text))).toEqual(rows);
});

it("takes the ADM-31's attributes", () => {
  const screen = screenAfter('adm3a', '\x1bG4a\x1bG2b\x1bG0c');
  expect([0, 1, 2].map((column) => screen.cell(0, column).attributes)).toEqual([Attribute.reverse, Attribute.blink, 0]);
});

it('shows the prompt after a program that ended inside a string', () => {
  const screen = screenAfter('ansi', '\x1b]0;');
  screen.writeConsole(Buffer.from('A>'), 'system');
  expect(shown(screen)).toEqual(['1:A>']);
});
