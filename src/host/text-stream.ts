import { decode, latin1, utf16Order } from './encoding.ts';

const MARK = '\ufeff';
/** A UTF-8 character has at most this many bytes. */
const LONGEST_CHARACTER = 4;

/** How many bytes at the end may be the start of a UTF-8 character. */
function unfinishedBytes(bytes: Uint8Array): number {
  for (let count = 1; count < LONGEST_CHARACTER && count <= bytes.length; count++) {
    const byte = bytes[bytes.length - count];
    if (byte >= 0xc0) return Math.clz32(~(byte << 24)) > count ? count : 0;
    if (byte < 0x80) break;
  }
  return 0;
}

/** What is no UTF-8 is Windows-1252. Each character is judged by itself, as the rest may not have come yet. */
function decodeBytes(bytes: Uint8Array): string {
  return latin1(bytes).replace(
    /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g,
    (codes) => decode(Buffer.from(` ${codes}`, 'latin1')).text.slice(1),
  );
}

/** Decodes a script or a program's input as its bytes arrive. How they are cut into chunks makes no difference. */
export class TextStream {
  private held: Uint8Array = new Uint8Array();
  private wide: TextDecoder | undefined;
  private hasBegun = false;

  push(chunk: Uint8Array): string {
    const bytes = this.held.length === 0 ? chunk : Buffer.concat([this.held, chunk]);
    if (!this.hasBegun) {
      this.held = bytes;
      if (bytes.length < 2) return '';
      this.hasBegun = true;
      // ^Z and a zero are the padding of an empty file.
      const order = bytes[0] === 0x1a ? undefined : utf16Order(bytes.subarray(0, 2));
      this.wide = order === undefined ? undefined : new TextDecoder(order);
    }
    const end = bytes.length - (this.wide ? 0 : unfinishedBytes(bytes));
    this.held = bytes.subarray(end);
    return this.wide?.decode(bytes, { stream: true }) ?? decodeBytes(bytes.subarray(0, end)).replaceAll(MARK, '');
  }

  /** For a program that waits for a key: a first byte of ASCII is not held back until a second says what it is. */
  pushKeys(chunk: Uint8Array): string {
    this.hasBegun ||= this.held.length === 0 && chunk[0] < 0x80;
    return this.push(chunk);
  }

  end(): string {
    return this.wide ? '' : decodeBytes(this.held);
  }
}
