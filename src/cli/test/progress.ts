import { printable } from '../../common/text.ts';
import { colours } from '../colours.ts';
import { print } from '../stdio.ts';

const ERASE_LINE = '\r\x1b[K';

/** Prints results, and on a terminal keeps a line below them that says what is running. */
export class Progress {
  private readonly running = new Set<string>();
  private done = 0;

  constructor(
    private readonly total: number,
    private readonly live: boolean,
  ) {}

  started(path: string): void {
    this.running.add(path);
    this.print([]);
  }

  finished(path: string): void {
    this.running.delete(path);
    this.done++;
  }

  print(lines: string[]): void {
    const text = lines.map((line) => `${line}\n`).join('');
    print(this.live ? ERASE_LINE + text + this.statusLine() : text);
  }

  private statusLine(): string {
    if (this.running.size === 0) return '';
    const line = `${this.done}/${this.total} running ${printable([...this.running].join(', '))}`;
    return colours.dim(line.slice(0, (process.stdout.columns || 80) - 1));
  }
}
