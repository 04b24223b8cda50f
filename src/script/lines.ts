import { InputError } from '../common/errors.ts';

export const MAX_SCRIPT_BYTES = 16 * 1024 * 1024;

const LINE_END = /\r\n|\r|\n/;
const END_OF_FILE = '\x1a';
const PADDING = `${END_OF_FILE}\0`;
const UTF8_MARK = '\xef\xbb\xbf';

type Encoding = 'bytes' | 'utf-16le' | 'utf-16be';

/** No script has a zero among its first two bytes, unless it is UTF-16. */
function encodingOf([first, second]: Uint8Array): Encoding {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && first !== 0x1a && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? 'utf-16be' : 'bytes';
}

/** `bytes` has a character for each byte. What is no UTF-8 is taken as Latin-1. */
function decodeLine(bytes: string): string {
  if (!/[\x80-\xff]/.test(bytes)) return bytes;
  const text = Buffer.from(bytes.replace(UTF8_MARK, ''), 'latin1').toString();
  return text.includes('\ufffd') ? bytes : text;
}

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
  private start: Uint8Array = new Uint8Array();
  private encoding: Encoding | undefined;
  private decoder: TextDecoder | undefined;
  private unfinished = '';
  private afterCr = false;
  private ended = false;
  private totalBytes = 0;

  constructor(private readonly scriptName: string) {}

  push(chunk: Uint8Array): string[] {
    this.totalBytes += chunk.length;
    if (this.totalBytes > MAX_SCRIPT_BYTES) throw new InputError(`${this.scriptName} is larger than 16 MB`);
    if (this.encoding) return this.split(chunk);
    this.start = Buffer.concat([this.start, chunk]);
    if (this.start.length < 2) return [];
    this.encoding = encodingOf(this.start);
    if (this.encoding !== 'bytes') this.decoder = new TextDecoder(this.encoding);
    return this.split(this.start);
  }

  end(): string[] {
    const lines = this.encoding ? [] : this.split(this.start);
    const last = this.ended ? '' : withoutPadding(this.decode(this.unfinished));
    return last === '' ? lines : [...lines, last];
  }

  private split(bytes: Uint8Array): string[] {
    const text = this.decoder?.decode(bytes, { stream: true }) ?? Buffer.from(bytes).toString('latin1');
    if (text === '' || this.ended) return [];
    const pieces = text.slice(this.afterCr && text.startsWith('\n') ? 1 : 0).split(LINE_END);
    this.afterCr = text.endsWith('\r');
    pieces[0] = this.unfinished + pieces[0];
    this.unfinished = pieces.pop() ?? '';
    const padding = pieces.findIndex(isPadding);
    this.ended = padding >= 0;
    return pieces.slice(0, this.ended ? padding : undefined).map((line) => this.decode(line));
  }

  private decode(line: string): string {
    return this.decoder ? line : decodeLine(line);
  }
}
