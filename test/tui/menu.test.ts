import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, it } from 'vitest';
import { D64 } from '../../src/disk/d64.ts';
import { FileSystem } from '../../src/disk/file-system.ts';
import { MENU, openWindow } from './open-window.ts';
import { hasTmux } from './tmux.ts';

const namesOn = (path) => new FileSystem(new D64(readFileSync(path))).list().map(({ name }) => name);

describe.skipIf(!hasTmux)('the menu', () => {
  it('changes a disk and copies files in and out', async () => {
    const files = { 'in/note.txt': 'one\ntwo\n', 'in/much too {bold}long.txt': 'x', 'copy.txt': 'mine' };
    const window = await openWindow([], { files });
    const path = (name) => join(window.folder, name);
    window.type(`${MENU}dbmissing\r`);
    await window.shows('no such file or folder');
    window.type(`\r${MENU}dbnew.d64\ry`);
    await window.shows(/A>↑C[\s\S]*A>/);

    window.type(`${MENU}ibi\t`);
    await window.shows('much too {bold}long.txt');
    window.type('*.txt\r');
    expect(await window.shows('1 of 2 not copied')).toContain('is not a CP/M name');
    window.type('\rtype b:note.txt\rsave 1 b:later.com\rdir b:\r');
    expect(await window.shows(/LATER {4}COM[\s\S]*A>/)).toMatch(/one.*\n.*two/);
    await window.until(() => namesOn(path('new.d64')).join() === 'NOTE.TXT,LATER.COM', 'the saved image');

    window.type(`${MENU}obn\rcopy.txt\r`);
    await window.shows('copy.txt exists already');
    window.type('\r');
    window.type(`${MENU}obn\r\r`);
    await window.shows('Copied NOTE.TXT to note.txt');
    expect([readFileSync(path('copy.txt'), 'utf8'), readFileSync(path('note.txt'), 'utf8')]).toEqual([
      'mine',
      'one\ntwo\n',
    ]);

    window.type('b:\rsave 1 x\r\x15a:pip\r');
    await window.shows(/^ *\* *$/m);
    window.type(`${MENU}i`);
    await window.shows('Leave the program first');
  });

  it('sets the speed, takes screenshots and helps with keys', async () => {
    const window = await openWindow();
    window.type(`${MENU}sr`);
    await window.shows('speed real');
    window.type(`${MENU}p\r${MENU}pscreen.txt\r`);
    await window.shows('Saved screen.txt');
    expect(PNG.sync.read(readFileSync(join(window.folder, 'screen-1.png'))).width).toBe(384);
    expect(readFileSync(join(window.folder, 'screen.txt'), 'utf8')).toContain('A>');
    window.press('F10', 'h');
    await window.shows('the Commodore key');
  });

  it('offers to save the disk in memory, until that has worked', async () => {
    const window = await openWindow();
    window.type('save 1 mine.com\rdir mine.com\r');
    await window.shows('MINE     COM');
    window.type(`${MENU}qc; still here`);
    await window.shows('A>; still here');
    window.type(`${MENU}qsno/such/folder.d64\r`);
    await window.shows('cannot write');
    window.type('\rs\r');
    expect(await window.ending()).toEqual({ status: 0, restored: true });
    expect(namesOn(join(window.folder, 'cpm-1.d64'))).toContain('MINE.COM');
  });

  it('offers the same when the machine halts', async () => {
    const window = await openWindow();
    window.type('save 1 mine.com\rb:halt\r');
    await window.shows('the Z80 halted');
    window.type('cdir mine.com\rb:halt\r');
    expect(await window.shows(/MINE {5}COM.*Save your changes/s)).toBeTruthy();
    window.type('n');
    expect(await window.ending()).toEqual({ status: 4, restored: true });
    expect(existsSync(join(window.folder, 'cpm-1.d64'))).toBe(false);
  });
});
