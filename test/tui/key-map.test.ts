import { expect, it } from 'vitest';
import { NAMED_KEYS, textKeys } from '../../src/console/keys.ts';
import { TerminalScreen } from '../../src/console/terminal-screen.ts';
import { keystrokesFor } from '../../src/tui/key-map.ts';
import { KEY_ROWS } from '../../src/tui/keyboard-dialog.ts';

const CPM = { native: false, lowerCase: false, capsLock: false, alt: false, arrows: 'c64', terminal: undefined };
const typed = (text, context = {}) => keystrokesFor({ name: 'character', text }, { ...CPM, ...context });
const pressed = (name, context = {}, held = {}) => keystrokesFor({ name, text: '', ...held }, { ...CPM, ...context });

it.each(['\b', '\x7f'])('%j erases both on a line and in an editor', (code) => {
  expect(typed(code)).toEqual([0x08]);
  expect(typed(code, { terminal: { fullScreen: false } })).toEqual([0x08]);
  expect(typed(code, { terminal: { fullScreen: true } })).toEqual([0x7f]);
});

it('keeps the case that is typed unless the user has locked caps, and that of a paste always', () => {
  expect(typed('a')).toEqual(textKeys('a'));
  expect(typed('a', { capsLock: true })).toEqual(textKeys('A'));
  expect(keystrokesFor({ name: 'paste', text: 'a' }, { ...CPM, capsLock: true })).toEqual(textKeys('a'));
});

it('types what is not ASCII as its nearest', () => {
  expect(keystrokesFor({ name: 'paste', text: '\ufeff“Café” £↑←' }, CPM)).toEqual(textKeys('"Cafe" \\^_'));
});

it("gives the arrows the C64's, WordStar's or the terminal's codes", () => {
  expect(pressed('up')).toEqual([NAMED_KEYS.UP]);
  expect(pressed('up', { arrows: 'wordstar' })).toEqual([0x05]);
  expect(pressed('left', { arrows: 'wordstar' }, { control: true })).toEqual([0x01]);
  expect(pressed('up', { arrows: 'terminal', terminal: new TerminalScreen('vt52') })).toEqual(textKeys('\x1bA'));
});

it('makes Alt the Commodore key or SHIFT at READY, and ESC under CP/M', () => {
  expect(pressed('alt')).toEqual([0x1b]);
  expect(pressed('alt', { native: true })).toEqual([]);
  expect(typed('a', { native: true, alt: true })).toEqual([{ key: 10, shift: false, commodore: true }]);
  expect(typed('A', { native: true, alt: true })).toEqual([{ key: 10, shift: true }]);
  expect(pressed('home', { native: true }, { shift: true })).toEqual([{ key: 51, shift: true }]);
});

it("has all 64 keys of the matrix on the menu's keyboard", () => {
  const numbers = KEY_ROWS.flat().map(([, key]) => key);
  expect(numbers.filter((key) => key >= 0).sort((one, two) => one - two)).toEqual([...Array(64).keys()]);
});
