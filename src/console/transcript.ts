import { latin1Text } from '../common/bytes.ts';

const TAB = 0x09;
const LINE_FEED = 0x0a;
const RUBOUT = 0x7f;

/** Console bytes as text: seven bits, with no control characters but tab and LF. */
export function transcriptText(bytes: Uint8Array): string {
  const kept = new Uint8Array(bytes.length);
  let length = 0;
  for (let index = 0; index < bytes.length; index++) {
    const code = bytes[index] & 0x7f;
    if (code >= 0x20 ? code !== RUBOUT : code === LINE_FEED || code === TAB) kept[length++] = code;
  }
  return latin1Text(kept.subarray(0, length));
}

/** The ASCII code for a character that the C64 prints, or undefined for graphics and screen controls. */
export function petsciiToAscii(code: number, lowerCase: boolean): number | undefined {
  const isLetter = (code & 0x1f) >= 1 && (code & 0x1f) <= 26;
  if (code === 0x1d || code === 0xa0) return 0x20;
  if (code >= 0x20 && code < 0x60) return lowerCase && isLetter && code > 0x40 ? code + 0x20 : code;
  const isShifted = (code >= 0x60 && code < 0x80) || (code >= 0xc0 && code < 0xe0);
  return lowerCase && isLetter && isShifted ? 0x40 + (code & 0x1f) : undefined;
}
