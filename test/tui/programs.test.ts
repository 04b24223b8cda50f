import { describe, expect, it, onTestFinished } from 'vitest';
import { program } from '../support/guest.ts';
import { PROGRAMS } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { hasTmux, Window } from './tmux.ts';

const RED = program(' ld de,text\n ld c,9\n jp 5\ntext: db 27,"[31mred",27,"]0;title",7,"$"');
const LATE = program(
  ` ld d,20\nwait: dec bc\n ld a,b\n or c\n jr nz,wait\n dec d\n jr nz,wait\n ld c,1\n call 5\n add a,64\n ld e,a\n ld c,2\n jp 5`,
);

function open(args: string[]) {
  const window = new Window(scratchFolder({ ...PROGRAMS, 'red.com': RED, 'late.com': LATE }), args);
  onTestFinished(() => window.close());
  return window;
}

describe.skipIf(!hasTmux)('on a terminal', () => {
  it("run lets a program's colours take effect, and puts them back", async () => {
    const window = open(['run', 'red']);
    expect(await window.ending()).toEqual({ status: 0, restored: true });
    expect(window.screen('-e')).toContain('\x1b[31mred');
    expect(window.screen('-e').split('red')[1]).toMatch(/^\s*.\[3?[09]m\s*the shell is back/);
  });

  it('run leaves the last screen of an 80-column terminal, without its own names', async () => {
    const window = open(['run', '--terminal', 'adm3a', 'stat']);
    await window.ending();
    expect(window.screen()).toMatch(/^the shell was here\nA: R\/W, Space: [^>]*\nthe shell is back/);
  });

  it('run gives an Enter that was typed ahead as CR', async () => {
    const window = open(['run', '--speed', '10', 'late']);
    window.type('\r');
    await window.shows(/^M\s+the shell is back/m);
  });

  it.each([
    ['run', ['run', '--speed', '5', 'game']],
    ['boot --interactive', ['boot', '--speed', '5', '--drive', 'B=.', '--interactive', '-c', 'B:GAME']],
  ])('%s gives keys to a game that never waits', async (_, args) => {
    const window = open(args);
    await window.shows('060');
    window.type('x');
    await window.shows('[x]');
  });

  it('types a letter outside ASCII as its nearest', async () => {
    const window = open(['boot']);
    await window.shows('A>');
    window.type('; é');
    window.paste('ü', '-p');
    await window.shows('A>; eu');
  });
});
