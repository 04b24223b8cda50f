import { isAscii } from 'node:buffer';

export type Encoding = 'UTF-8' | 'UTF-16' | 'Windows-1252';

/** Codes 80h to 9Fh, the only ones in which Windows-1252 differs from Latin-1. Some versions of Node get them wrong. */
const WINDOWS_CODES = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';
const SNIFFED_BYTES = 4096;

export function latin1(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
}

function decodeStrictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** By the byte-order mark, or else by the zero that is half of every ASCII character. */
export function utf16Order(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const length = Math.min(bytes.length, SNIFFED_BYTES);
  const zeros = [0, 0];
  const sniffed = bytes.subarray(0, length);
  for (let index = sniffed.indexOf(0); index >= 0; index = sniffed.indexOf(0, index + 1)) zeros[index & 1]++;
  if (zeros[1] > length / 4 && zeros[0] < zeros[1] / 8) return 'utf-16le';
  return zeros[0] > length / 4 && zeros[1] < zeros[0] / 8 ? 'utf-16be' : undefined;
}

/** Text as a host's editor may have saved it, without its byte-order mark. */
export function decode(bytes: Uint8Array): { text: string; encoding: Encoding } {
  const order = utf16Order(bytes);
  const wide = order && decodeStrictly(order, bytes);
  if (wide !== undefined) return { text: wide, encoding: 'UTF-16' };
  const text = isAscii(bytes) ? latin1(bytes) : decodeStrictly('utf-8', bytes);
  if (text !== undefined) return { text, encoding: 'UTF-8' };
  return {
    text: latin1(bytes)
      .replace(/^\xef\xbb\xbf/, '')
      .replace(/[\x80-\x9f]/g, (character) => WINDOWS_CODES[character.charCodeAt(0) - 0x80]),
    encoding: 'Windows-1252',
  };
}
