import { EventEmitter } from 'node:events';
import { PassThrough } from 'node:stream';
import blessed from 'blessed';
import type { PaletteName } from '../machine/palette.ts';
import { type ColourDepth, colourDepth, withPalette } from './colours.ts';
import type { FrameCell } from './frame.ts';

export interface HostEvents {
  input(bytes: Buffer): void;
  /** The window is blank, and may have a new size. */
  cleared(): void;
  /** The terminal has gone. */
  lost(): void;
}

/** What blessed's type declarations leave out. */
type Screen = blessed.Widgets.Screen & { lines: (FrameCell[] & { dirty: boolean })[]; rows: number; cols: number };
type Panel = blessed.Widgets.BoxElement;

const BRACKETED_PASTE_ON = '\x1b[?2004h';
const BRACKETED_PASTE_OFF = '\x1b[?2004l';
const SHOW_CURSOR = '\x1b[?25h';
const HIDE_CURSOR = '\x1b[?25l';
const BELL = '\x07';
const BLESSED_EXITS_ON = ['SIGTERM', 'SIGINT', 'SIGQUIT', 'uncaughtException'] as const;
/** Signals that end or stop the process unless someone listens. */
const SIGNALS = ['SIGTERM', 'SIGINT', 'SIGQUIT', 'SIGHUP', 'SIGUSR2', 'SIGALRM', 'SIGTSTP'] as const;

/** blessed's stdout. Its text is held back until the frame is whole, and goes out in one write. */
class Spool extends EventEmitter {
  readonly isTTY = true;
  readonly writable = true;
  text = '';

  /** A terminal on a serial line has no size. */
  get columns(): number {
    return process.stdout.columns || 80;
  }

  get rows(): number {
    return process.stdout.rows || 24;
  }

  write(text: string): boolean {
    this.text += text;
    return true;
  }
}

function createScreen(output: Spool): Screen {
  // blessed misreads newer terminfo files. With no place to look, it takes its own.
  (blessed as unknown as { Tput: { ipaths: string[] } }).Tput.ipaths = [];
  process.env.NCURSES_NO_UTF8_ACS = '1';
  const emitter: EventEmitter = process;
  const listeners = BLESSED_EXITS_ON.map((event) => emitter.listeners(event));
  const screen = blessed.screen({
    input: new PassThrough(),
    output: output as never,
    terminal: 'xterm-256color',
    fullUnicode: true,
    forceUnicode: true,
  });
  // Its handlers would end the process with the wrong status, and with disks unsaved.
  for (const [index, event] of BLESSED_EXITS_ON.entries()) {
    const added = emitter.listeners(event).filter((listener) => !listeners[index].includes(listener));
    for (const listener of added) emitter.off(event, listener as () => void);
  }
  return screen as Screen;
}

/** The user's terminal, taken over whole. However the process ends, short of SIGKILL, it is given back as it was. */
export class HostTerminal {
  readonly depth: ColourDepth = colourDepth(process.env);
  private readonly spool = new Spool();
  private screen: Screen | undefined;
  private cursorCodes = '';
  private undo: (() => void)[] = [];

  constructor(
    private readonly events: HostEvents,
    private readonly palette?: PaletteName,
  ) {}

  get columns(): number {
    return this.screen?.cols ?? 0;
  }

  get rows(): number {
    return this.screen?.rows ?? 0;
  }

  open(): void {
    const { stdin, stdout } = process;
    this.listen(process, 'exit', () => this.close());
    for (const signal of SIGNALS) this.listen(process, signal, () => this.signalled(signal));
    this.listen(stdin, 'data', (bytes: Buffer | string) => this.events.input(Buffer.from(bytes)));
    this.listen(stdin, 'end', () => this.events.lost());
    // A terminal that has hung up fails the very calls that restore it, so these two stay.
    for (const stream of [stdin, stdout] as EventEmitter[]) {
      stream.off('error', this.events.lost).on('error', this.events.lost);
    }
    this.listen(stdout, 'resize', () => {
      this.spool.emit('resize');
      this.events.cleared();
    });
    stdin.setRawMode(true).resume();
    this.screen = createScreen(this.spool);
    this.cursorCodes = '';
    this.send(BRACKETED_PASTE_ON, '');
    this.events.cleared();
  }

  close(): void {
    for (const undo of this.undo.splice(0)) undo();
    if (!this.screen) return;
    this.screen.destroy();
    this.screen = undefined;
    this.send(BRACKETED_PASTE_OFF, '');
    process.stdin.setRawMode(false).pause();
  }

  ring(): void {
    this.spool.write(BELL);
  }

  /** Shows `cellAt` everywhere, with `panels` on top. Only what differs from the last time is sent. */
  draw(
    cellAt: (row: number, column: number) => FrameCell,
    panels: blessed.Widgets.BoxOptions[],
    cursor: { row: number; column: number } | undefined,
  ): void {
    const { screen } = this;
    if (!screen) return;
    for (const [row, line] of screen.lines.entries()) {
      for (let column = 0; column < line.length; column++) [line[column][0], line[column][1]] = cellAt(row, column);
      line.dirty = true;
    }
    const boxes: Panel[] = panels.map((options) => blessed.box({ ...options, screen, parent: screen, wrap: false }));
    screen.render();
    for (const box of boxes) box.destroy();
    const cursorCodes = cursor ? `\x1b[${cursor.row + 1};${cursor.column + 1}H${SHOW_CURSOR}` : '';
    screen.program.flush();
    if (this.spool.text === '' && cursorCodes === this.cursorCodes) return;
    this.send(this.cursorCodes === '' ? '' : HIDE_CURSOR, cursorCodes);
    this.cursorCodes = cursorCodes;
  }

  private send(before: string, after: string): void {
    this.screen?.program.flush();
    const { text } = this.spool;
    this.spool.text = '';
    process.stdout.write(before + withPalette(text, this.depth, this.palette) + after);
  }

  private listen<Value>(emitter: EventEmitter, event: string, listener: (value: Value) => void): void {
    emitter.on(event, listener);
    this.undo.push(() => emitter.off(event, listener));
  }

  /** If no one else deals with the signal, it takes its usual course with the terminal restored. */
  private signalled(signal: NodeJS.Signals): void {
    if (process.listenerCount(signal) > 1) return;
    this.close();
    process.kill(process.pid, signal);
    if (signal === 'SIGTSTP') this.open();
  }
}
