import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cli } from '../support/cli.ts';
import { MENU, openWindow } from './open-window.ts';
import { hasTmux } from './tmux.ts';

describe.skipIf(!hasTmux)('the terminal is restored', () => {
  it.each([
    ['SIGTERM', 143],
    ['SIGQUIT', 131],
  ])('after %s, with the menu open', async (signal, status) => {
    const window = await openWindow();
    window.type(MENU);
    await window.shows('Key help');
    process.kill(window.pid, signal);
    expect(await window.ending()).toEqual({ status, restored: true });
  });

  it('after a crash of the guest', async () => {
    const window = await openWindow();
    window.type('b:halt\r');
    expect(await window.ending()).toEqual({ status: 4, restored: true });
    expect(window.screen()).toContain('the Z80 halted at 0100h');
  });

  it('after a crash of c64cpm itself', async () => {
    const files = { 'crash.cjs': "process.on('SIGUSR2', () => { throw new Error('a fault of ours'); });" };
    const window = await openWindow([], { files, nodeOptions: ['--require', './crash.cjs'] });
    window.type('save 1 kept.com\r');
    await window.shows(/kept.com\s[^>]*A>/i);
    process.kill(window.pid, 'SIGUSR2');
    expect(await window.ending()).toEqual({ status: 1, restored: true });
    expect(window.screen('-J', '-S', '-')).toMatch(/kept as .*c64cpm-rescued-a-1.d64.*Error: a fault of ours/s);
    expect(cli(['disk', 'ls', 'c64cpm-rescued-a-1.d64'], { cwd: window.folder }).stdout).toContain('KEPT');
  });

  it('after a limit', async () => {
    const window = await openWindow(['--timeout', '0.2'], { prompt: 'the timeout of 0.2 s' });
    expect(await window.ending()).toEqual({ status: 124, restored: true });
  });
});

it.skipIf(!hasTmux)('ends in good order when its window is closed', async () => {
  const window = await openWindow(['--report', 'report.json']);
  window.tmux('new-window', 'cat', ';', 'kill-window', '-t', ':0');
  await window.until(() => existsSync(join(window.folder, 'report.json')), 'the report');
});
