import { createInterface, type Interface } from 'node:readline';
import { printable } from '../common/text.ts';
import { Debugging } from '../debug/debugging.ts';
import type { MonitorConsole } from '../debug/monitor/monitor.ts';
import type { Program } from '../library/run/program.ts';
import { LineSplitter } from '../script/lines.ts';
import type { Driver } from '../session/driver.ts';
import type { Settings } from './options.ts';
import { isTerminal, STDERR, STDIN, stdinBytes, writeAll } from './stdio.ts';

async function* pipedLines(): AsyncGenerator<string> {
  const read = stdinBytes();
  const splitter = new LineSplitter('stdin');
  for (let chunk = await read(); chunk; chunk = await read()) yield* splitter.push(chunk);
  yield* splitter.end();
}

/** Commands from a person get line editing and history. Those from a pipe are echoed, so that the output reads alike. */
class StdioConsole implements MonitorConsole {
  private history: string[] = [];
  private reader: Interface | undefined;
  private lines: AsyncIterator<string> | undefined;

  constructor(readonly print: (text: string) => void) {}

  async readLine(prompt: string): Promise<string | undefined> {
    if (await isTerminal(STDIN)) this.openReader().setPrompt(prompt);
    this.reader?.prompt();
    this.lines ??= pipedLines();
    const { value } = await this.lines.next();
    if (!this.reader && value !== undefined) this.print(`${prompt}${printable(value)}\n`);
    return value;
  }

  /** The full-screen terminal needs stdin back. */
  release(): void {
    if (!this.reader) return;
    this.reader.close();
    this.reader = this.lines = undefined;
  }

  private openReader(): Interface {
    if (this.reader) return this.reader;
    const reader = createInterface({ input: process.stdin, output: process.stdout, history: this.history });
    reader.on('history', (history) => {
      this.history = history;
    });
    reader.on('SIGINT', () => {
      reader.write(null, { ctrl: true, name: 'e' });
      reader.write(null, { ctrl: true, name: 'u' });
    });
    this.lines = reader[Symbol.asyncIterator]();
    this.reader = reader;
    return reader;
  }
}

export function startDebugging(
  driver: Driver,
  settings: Settings,
  events: { print(text: string): void; warn(message: string): void },
  program?: Program,
): Debugging {
  const console = new StdioConsole((text) => events.print(text));
  const trace = (text: string): void => writeAll(STDERR, text);
  return new Debugging(driver, settings, { console, trace, warn: (message) => events.warn(message) }, program);
}
