import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openWindow } from './open-window.ts';
import { hasTmux } from './tmux.ts';

describe.skipIf(!hasTmux)('the screen in a terminal', () => {
  it('has colours and a cursor whose blinking is all that is sent', async () => {
    const window = await openWindow();
    expect(window.screen('-e')).toMatch(/48;5;19m/);
    await window.shows('○ A:');
    const log = join(window.folder, 'output');
    window.tmux('pipe-pane', `cat > '${log}'`);
    for (const isLit of [true, false, true, false]) {
      await window.until(() => window.screen('-e').includes('A>\x1b[7m') === isLit, 'a blink');
    }
    const text = readFileSync(log, 'utf8')
      .split('\x1b')
      .map((piece) => piece.replace(/^(\[[\d;]*[A-Za-z]|[78])/, ''));
    expect(text.join('')).toMatch(/^ +$/);
  });

  it('follows the cursor through resizes, with no colours', async () => {
    const window = await openWindow([], { environment: { NO_COLOR: '1' }, columns: 80, rows: 24 });
    window.type(Array.from({ length: 30 }, (_, line) => `; line ${line}\r`).join(''));
    await window.shows(/line 29.*\n(.*\n)?.*A>.*\n.*Ctrl-\] menu/);
    expect(window.screen()).toContain('▲');
    expect(window.screen('-e')).not.toMatch(/[[;](3[0-8]|4[0-8]|9\d|10\d)[;m]/);
    window.resize(3, 2);
    window.resize(42, 8);
    await window.shows(/^(.*\n){3,5}│A>; line 29 +│\n(.*\n){1,2}.*Ctrl-\] menu\n$/);
    window.resize(120, 40);
    expect(await window.shows(/ {39}╭─{40}╮\n( {39}│.{40}│\n){25} {39}╰─{40}╯/)).toContain('line 29');
  });

  it('shows a bitmap in block characters, in 16 colours', async () => {
    const window = await openWindow([], { environment: { TERM: 'xterm' }, columns: 80, rows: 26 });
    window.type('b:stripes\r');
    await window.shows(/^$\n{24}.*Ctrl-\] menu/m);
    expect(window.screen('-e', '-N')).toContain('\x1b[107m \x1b[30m\x1b[40m \x1b[97m\x1b[107m ');
    window.resize(40, 14);
    await window.shows(/(▌{40}|▐{40})/);
  });

  it('has graphics and the screen editor at READY', async () => {
    const window = await openWindow(['--native'], { prompt: 'READY.' });
    window.press('M-S', 'M-a', 'M-A', 'x', 'x', 'Left', 'BSpace');
    await window.shows(/♥┌♠X\s/);
  });
});
