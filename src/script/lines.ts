import { InputError } from '../common/errors.ts';
import { TextStream } from '../host/text-stream.ts';

export const MAX_SCRIPT_BYTES = 16 * 1024 * 1024;

const LINE_END = /\r\n|\r|\n/;
const END_OF_FILE = '\x1a';
/** In UTF-16, two bytes of padding make one character. */
const PADDING = `${END_OF_FILE}\0\u1a1a`;

/** A single ^Z is a key, as ED and PIP need it. */
function isPadding(line: string): boolean {
  return line.length > 1 && PADDING.includes(line[0]) && PADDING.includes(line[1]);
}

function withoutPadding(line: string): string {
  let end = line.startsWith(END_OF_FILE) ? 0 : line.length;
  while (end > 0 && PADDING.includes(line[end - 1])) end--;
  return line.slice(0, end);
}

/** Cuts a script into lines as its bytes arrive. How they are cut into chunks makes no difference. */
export class LineSplitter {
  private readonly stream = new TextStream();
  private unfinished = '';
  private afterCr = false;
  private ended = false;
  private totalBytes = 0;

  constructor(private readonly scriptName: string) {}

  push(chunk: Uint8Array): string[] {
    this.totalBytes += chunk.length;
    if (this.totalBytes > MAX_SCRIPT_BYTES) throw new InputError(`${this.scriptName} is larger than 16 MB`);
    return this.split(this.stream.push(chunk));
  }

  end(): string[] {
    const lines = this.split(this.stream.end());
    const last = this.ended ? '' : withoutPadding(this.unfinished);
    return last === '' ? lines : [...lines, last];
  }

  private split(text: string): string[] {
    if (text === '' || this.ended) return [];
    const pieces = text.slice(this.afterCr && text.startsWith('\n') ? 1 : 0).split(LINE_END);
    this.afterCr = text.endsWith('\r');
    pieces[0] = this.unfinished + pieces[0];
    this.unfinished = pieces.pop() ?? '';
    const padding = pieces.findIndex(isPadding);
    this.ended = padding >= 0;
    return pieces.slice(0, this.ended ? padding : undefined);
  }
}

/**
 * CP/M ends a text at its ^Z, and leaves old text in the rest of the record. But ^Z is a key too, so it ends a script
 * only where it can be none: in a directive that types nothing, and in a command for the CCP outside PIP's brackets.
 * Returns the line up to that end, or undefined if the script goes on.
 */
export function beforeClosingMark(line: string, atPrompt: boolean): string | undefined {
  const end = line.indexOf(END_OF_FILE);
  if (end < 0) return undefined;
  const text = line.slice(0, end);
  const isClosing = /^\s*;@/.test(text) ? !/^\s*;@(keys|press)\s/i.test(text) : atPrompt && !text.includes('[');
  return isClosing ? text : undefined;
}
