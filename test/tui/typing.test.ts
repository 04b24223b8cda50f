import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { MENU, openWindow } from './open-window.ts';
import { hasTmux } from './tmux.ts';

describe.skipIf(!hasTmux)('typing in a terminal', () => {
  it('takes commands, function keys, both backspaces, caps and Ctrl-C', async () => {
    const window = await openWindow();
    window.type('dix\x7fy\br b:k*.*\r');
    expect(await window.shows('KEYS     COM')).toContain('A>dir b:k*.*');
    window.press('F2');
    expect(await window.shows('SPIN     COM')).toContain('A>DIR B:');
    window.type('; low');
    await window.shows('caps off');
    window.press('F9', 'u', 'p');
    expect(await window.shows('A>; lowUP')).toContain('caps on');
    window.press('Enter', 'C-c');
    await window.shows(/A>↑C.*\n(.*\n){0,2}.*A>/);
  });

  it('reaches every code of the key table, also after that has changed', async () => {
    const window = await openWindow();
    const codes = Array.from({ length: 127 }, (_, index) => index + 1).filter((code) => code !== 0x0a && code !== 0x2e);
    window.type('b:keys\r');
    window.paste(String.fromCharCode(...codes), '-p');
    window.press('C-j', 'Up', 'Down', 'Left', 'Right', 'Home', 'End', '.');
    const screen = await window.shows(/1B03.*\n(.*\n)?.*A>/);
    const expected = Buffer.from([...codes, 0x0a, 0x1f, 0x1e, 0x1d, 0x1c, 0x1b, 0x03]).toString('hex');
    expect(screen.replace(/\s/g, '')).toContain(expected.toUpperCase());

    window.type('b:swap\rb:keys\raB~z');
    expect(await window.shows('61427A')).toContain('no key gives "~"');
    window.type(`${MENU}k`);
    await window.shows('RESTORE');
    window.press('Down', 'Down', 'Right', 's', 'Enter', 'C-]', 'k', 'Down', 'Down', 'Right', 'Enter');
    await window.shows(/61427A41(62|42)/);
  });

  it.each([
    ['bracketed', ['-p', '-r']],
    ['plain', ['-r']],
  ])('loses nothing of a page in a %s paste', async (_, flags) => {
    const window = await openWindow();
    const page = Array.from({ length: 50 }, (_, line) => `${line}: Bookkeeper's  {Mississippi} $1 ^C ~|\\_\`\n`).join(
      '',
    );
    window.type('pip b:page.txt=con:\r');
    window.paste(page, ...flags);
    window.type('\x1adir b:page.txt\r');
    await window.shows('PAGE     TXT');
    window.type(`${MENU}q`);
    await window.ending();
    const saved = readFileSync(join(window.folder, 'work/page.txt'), 'latin1');
    expect(saved.split('\x1a')[0].replace(/\r\n?/g, '\n')).toBe(page);
  });

  it("gives an 80-column program WordStar's keys, whole or split, a lone ESC, and all 24 rows", async () => {
    const window = await openWindow(['--terminal', 'adm3a'], { columns: 80, rows: 24 });
    expect(window.screen()).toContain('Ctrl-] menu');
    window.type('b:corners\r');
    const rows = (await window.shows('bottom')).split('\n');
    expect([rows[0], rows[23]]).toEqual(['top', `${' '.repeat(73)}bottom`]);
    window.press('Up', 'Down', 'Left', 'Right', 'BSpace', 'Escape');
    await window.shows(/^051813047F1B$/m);
    window.type('\x1b[');
    await sleep(200);
    window.type('A');
    await window.shows(/^051813047F1B05$/m);
  });

  it('gives keys to a program that never waits, and opens the menu over one that never looks', async () => {
    const window = await openWindow();
    window.type('b:game\r');
    await window.shows('A>b:game');
    window.type('w');
    await window.shows(/\b77\b/);
    window.type(`${MENU}ry`);
    await window.shows(/^(?![\s\S]*b:game)[\s\S]*A>/);
    window.type('b:spin\r');
    await window.shows('A>b:spin');
    window.type(`${MENU}q`);
    expect(await window.ending()).toEqual({ status: 0, restored: true });
  });
});
