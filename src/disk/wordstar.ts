import { latin1Bytes, latin1Text } from '../common/bytes.ts';
import { END_OF_TEXT } from './file-system.ts';

/** Print controls are a small part of a document, and a large part of a program. */
const MOST_CONTROL_SHARE = 0.1;
const FEW_CONTROLS = 16;
/** After its ^Z, a document may have the rest of a buffer. */
const MOST_LEFTOVERS = 1024;
const PADDING = [0, END_OF_TEXT, 0xe5];
const SOFT_SPACE = 0xa0;
const HARD_SPACE = '\x0f';
const PRINTED_SOFT_HYPHEN = '\x1f';

/** A WordStar document as plain text with LF line ends; undefined for what is plainly no document. */
export function wordStarText(bytes: Uint8Array): Uint8Array | undefined {
  const end = bytes.indexOf(END_OF_TEXT);
  const body = end < 0 ? bytes : bytes.subarray(0, end);
  // The top bit marks the ends of words, and what reformatting has added.
  const text = latin1Text(body.map((byte) => (byte === SOFT_SPACE ? byte : byte & 0x7f))).replace(/\0{1,127}$/, '');
  const controls = text.replace(/[ -~\xa0\t\r\n]+/g, '').length;
  const endsEarly =
    body.length < bytes.length / 2 && bytes.subarray(end + MOST_LEFTOVERS).some((byte) => !PADDING.includes(byte));
  if (text.includes('\0') || endsEarly || controls > FEW_CONTROLS + text.length * MOST_CONTROL_SHARE) return undefined;
  const lines = text.split(/\r\n?|\n/).filter((line) => !/^\.(\.|[a-z]{2})/i.test(line));
  return latin1Bytes(lines.map(plainLine).join('\n'));
}

/** Soft spaces make the margin, which stays, and justify the line, which is undone. */
function plainLine(line: string): string {
  const shown = line
    .replaceAll(PRINTED_SOFT_HYPHEN, '-')
    .replaceAll(HARD_SPACE, ' ')
    .replace(/[^ -~\xa0\t]/g, '');
  const plain = shown.replace(/[ \xa0]+/g, (gap, at: number) =>
    at === 0 ? ' '.repeat(gap.length) : gap.replaceAll('\xa0', '') || ' ',
  );
  return plain.trimEnd();
}
