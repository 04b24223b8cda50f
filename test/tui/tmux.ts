import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasProgram, projectPath } from '../support/material.ts';

export const hasTmux = hasProgram('tmux');

const PATIENCE_MS = 30_000;
const quoted = (word: string) => `'${word.replaceAll("'", "'\\''")}'`;

/** c64cpm in a window of a tmux server of its own, whose socket lies in `folder`. */
export class Window {
  constructor(
    readonly folder: string,
    args: string[],
    { columns = 100, rows = 32, environment = {}, nodeOptions = [] } = {},
  ) {
    const variables = Object.entries({ TERM: 'xterm-256color', ...environment }).map((pair) => pair.join('='));
    const command = ['env', ...variables, process.execPath, ...nodeOptions, projectPath('bin/c64cpm.cjs'), ...args];
    const script = [
      'echo the shell was here',
      'ulimit -c 0; stty -g > .stty-before',
      `sh -c 'echo $$ > .pid; exec "$@"' sh ${command.map(quoted).join(' ')}`,
      'echo $? > .status; stty -g > .stty-after',
      'echo the shell is back; cat',
    ];
    writeFileSync(join(folder, '.run'), script.join('\n'));
    this.tmux('new-session', '-d', '-x', String(columns), '-y', String(rows), '-c', folder, 'sh .run');
  }

  get pid() {
    return Number(this.read('.pid'));
  }

  tmux(...args: string[]) {
    const { PATH, HOME } = process.env;
    return execFileSync('tmux', ['-u', '-f', '/dev/null', '-S', join(this.folder, '.tmux'), ...args], {
      encoding: 'utf8',
      env: { PATH, HOME, LANG: 'C.UTF-8', SHELL: '/bin/sh' },
    });
  }

  screen(...flags: string[]) {
    return this.tmux('capture-pane', '-p', ...flags);
  }

  /** Keys by tmux's names for them. */
  press(...keys: string[]) {
    this.tmux('send-keys', ...keys);
  }

  /** The bytes of `text`, in one write. */
  type(text: string) {
    this.tmux('send-keys', '-H', ...Array.from(Buffer.from(text), (byte) => byte.toString(16)));
  }

  paste(text: string, ...flags: string[]) {
    writeFileSync(join(this.folder, '.paste'), text);
    this.tmux('load-buffer', join(this.folder, '.paste'), ';', 'paste-buffer', ...flags);
  }

  resize(columns: number, rows: number) {
    this.tmux('resize-window', '-x', String(columns), '-y', String(rows));
  }

  async until(condition: () => boolean, what: string) {
    for (const endMs = Date.now() + PATIENCE_MS; !condition(); await sleep(40)) {
      if (Date.now() > endMs) throw new Error(`${what} did not come. The window shows:\n${this.screen()}`);
    }
  }

  /** Waits for the window to hold `text`, and gives all that it holds then. */
  async shows(text: string | RegExp) {
    let screen = '';
    await this.until(() => {
      screen = this.screen();
      return typeof text === 'string' ? screen.includes(text) : text.test(screen);
    }, String(text));
    return screen;
  }

  /** Waits for the end, and says what state the terminal was left in. */
  async ending() {
    const screen = await this.shows('the shell is back');
    const modes = this.tmux('display-message', '-p', '#{alternate_on}#{cursor_flag}#{keypad_cursor_flag}').trim();
    // The shell's `cat` would echo the brackets if bracketed paste were still on.
    this.paste('pasted', '-p');
    const isPasteBare = !(await this.shows('pasted')).includes('200~');
    const isAsBefore = this.read('.stty-before') === this.read('.stty-after') && screen.includes('the shell was here');
    return { status: Number(this.read('.status')), restored: modes === '010' && isPasteBare && isAsBefore };
  }

  /** Ends the server, which hangs up on whatever still runs in it. */
  close() {
    if (existsSync(join(this.folder, '.tmux'))) this.tmux('kill-server');
  }

  private read(name: string) {
    return readFileSync(join(this.folder, name), 'utf8');
  }
}
