import { type Keystroke, RETURN } from '../../console/keys.ts';

/** Older output is dropped past this, so that a guest that prints for ever needs bounded memory. */
export const MAX_REPLY_LENGTH = 16 * 1024 * 1024;

/** The end of a text that may grow without limit. */
export class TextTail {
  /** Whether the start has been lost. */
  overflowed = false;
  private readonly pieces: string[] = [];
  private length = 0;

  get text(): string {
    return this.pieces.join('');
  }

  append(text: string): void {
    if (text === '') return;
    this.pieces.push(text);
    this.length += text.length;
    while (this.length > MAX_REPLY_LENGTH) {
      this.length -= this.pieces.shift()?.length ?? 0;
      this.overflowed = true;
    }
  }
}

function isEcho(text: string, key: Keystroke | undefined): boolean {
  if (typeof key !== 'number') return false;
  if (key === 0x09) return text.trim() === '' && !text.includes('\n');
  const shown = key < 0x20 ? `^${String.fromCharCode(key + 0x40)}` : String.fromCharCode(key);
  return text.toUpperCase() === shown.toUpperCase();
}

/** The longest echo is that of a tab. */
const MAX_ECHO_LENGTH = 8;

/** What the guest has printed since some keys were given to it, their echo aside. */
export class Reply {
  private readonly earlier = new TextTail();
  private lastKey: Keystroke | undefined;
  /** Output since the last key, while it is short enough to be no more than that key's echo. */
  private recent = '';

  get text(): string {
    return this.earlier.text + (isEcho(this.recent, this.lastKey) ? '' : this.recent);
  }

  /** Counts what has been dropped too. */
  length = 0;

  get overflowed(): boolean {
    return this.earlier.overflowed;
  }

  keyPressed(key: Keystroke): void {
    if (!isEcho(this.recent, this.lastKey)) this.earlier.append(this.recent);
    this.recent = '';
    this.lastKey = key;
  }

  append(text: string): void {
    if (text === '') return;
    this.length += text.length;
    this.recent += this.lastKey === RETURN && text.startsWith('\n') ? text.slice(1) : text;
    if (this.lastKey !== RETURN && this.recent.length <= MAX_ECHO_LENGTH) return;
    this.earlier.append(this.recent);
    this.recent = '';
    this.lastKey = undefined;
  }
}
