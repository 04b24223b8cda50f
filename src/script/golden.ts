import { Status } from '../common/run-error.ts';
import { printable } from '../common/text.ts';
import { readHostFile, statusOf, writeHostFile } from '../host/files.ts';
import { decodeHostText } from '../host/text.ts';
import { diffText } from './diff.ts';
import type { Failure } from './failure.ts';

export const MAX_TRANSCRIPT_BYTES = 16 * 1024 * 1024;
/** Room for CR LF and UTF-16. */
const MAX_GOLDEN_BYTES = 4 * MAX_TRANSCRIPT_BYTES;
const END_OF_FILE = '\x1a';

/** The script's golden transcript if it has one, or with `orNew` the path that it would have. */
export function goldenPathOf(script: string, orNew: boolean): string | undefined {
  const paths = ['.out', '.OUT'].map((type) => script.replace(/\.sub$/i, '') + type);
  return paths.find((path) => statusOf(path)) ?? (orNew ? paths[0] : undefined);
}

/** Editors change line ends and add a last one, and a transcript ends in a prompt that has none. */
function comparable(bytes: Uint8Array): string {
  const text = decodeHostText(bytes).replace(/\r\n?/g, '\n');
  let end = text.length;
  while (end > 0 && '\n\0\x1a\u1a1a'.includes(text[end - 1])) end--;
  return text.slice(0, end);
}

/** A file that has been on a CP/M disk ends at its ^Z, unless that is part of a raw transcript. */
function readGolden(path: string, actual: string): string {
  const text = comparable(readHostFile(path, MAX_GOLDEN_BYTES));
  const end = actual.includes(END_OF_FILE) ? -1 : text.indexOf(END_OF_FILE);
  return end < 0 ? text : comparable(Buffer.from(text.slice(0, end)));
}

export async function compareWithGolden(path: string, transcript: Uint8Array): Promise<Failure[]> {
  const actual = comparable(transcript);
  const expected = readGolden(path, actual);
  if (expected === actual) return [];
  const message = `the transcript differs from ${printable(path)} (--update accepts it)`;
  return [{ status: Status.checkFailed, message, diff: await diffText(expected, actual) }];
}

/** Says whether the file had to be written. */
export function updateGolden(path: string, transcript: Uint8Array): boolean {
  const actual = comparable(transcript);
  if (statusOf(path) && readGolden(path, actual) === actual) return false;
  writeHostFile(path, transcript);
  return true;
}
