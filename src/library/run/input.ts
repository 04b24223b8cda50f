import { InputError } from '../../common/errors.ts';
import { RETURN, textKeys } from '../../console/keys.ts';
import { toCpmFile } from '../../host/text.ts';
import { TextStream } from '../../host/text-stream.ts';
import type { Driver } from '../../session/driver.ts';
import type { KeySource } from './program-run.ts';

/** Something that hands out bytes, and undefined at its end. */
export type ByteSource = () => Promise<Uint8Array | undefined>;

const LINE_FEED = 0x0a;
const END_OF_TEXT = 0x1a;
const MOST_FILTER_BYTES = 8 << 20;
/** A program that reads on past this many ends of its text is not going to stop. */
const MOST_ENDS = 128;

async function* characters(read: ByteSource): AsyncGenerator<string> {
  const stream = new TextStream();
  for (let chunk = await read(); chunk; chunk = await read()) yield* stream.pushKeys(chunk);
  yield* stream.end();
}

/** Every kind of line end is RETURN, and the last line gets one if it lacks it. */
async function* keysOf(read: ByteSource): AsyncGenerator<number> {
  let previous = '\n';
  let line = 1;
  for await (const character of characters(read)) {
    const endsPair = previous === '\r' && character === '\n';
    previous = character;
    if (endsPair) continue;
    if (character === '\r' || character === '\n') {
      line++;
      yield RETURN;
      continue;
    }
    try {
      yield* textKeys(character);
    } catch (cause) {
      throw new InputError(`stdin, line ${line}: ${(cause as Error).message}`, { cause });
    }
  }
  if (previous >= ' ') yield RETURN;
}

/** A pipe or file as the keyboard. It gives one key at a time, so that no more is read than the program needs. */
export function keyboardFrom(read: ByteSource, driver: Driver): KeySource {
  const keys = keysOf(read);
  return async () => {
    const key = await driver.wait(keys.next());
    if (!key.done) driver.session.type([key.value]);
    return !key.done;
  };
}

/** All of a filter's input as CP/M text, without its ^Z. */
export async function filterText(read: ByteSource, warn?: (message: string) => void): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (let chunk = await read(); chunk; chunk = await read()) {
    length += chunk.length;
    if (length > MOST_FILTER_BYTES) throw new InputError("a filter's input may have 8 MB, as a CP/M file may");
    chunks.push(chunk);
  }
  const text = toCpmFile('stdin', Buffer.concat(chunks), 'text', warn);
  return text.subarray(0, text.indexOf(END_OF_TEXT));
}

/** Gives the console `text` and then ^Z, and keeps the BDOS's echo of it out of the program's output. */
export function filterFrom(text: Uint8Array, { session }: Driver): KeySource {
  let position = 0;
  let isLineOpen = false;
  session.hidesEcho = true;
  return async () => {
    // The BDOS's line input ends at CR, and would take the LF for an empty line.
    const readsLine = session.cpm.lineCapacity !== undefined;
    if (position >= text.length + MOST_ENDS) return false;
    if (position >= text.length && readsLine && isLineOpen) session.type([RETURN]);
    else session.type([text[position++] ?? END_OF_TEXT]);
    const [key] = session.input.queue.upcoming(1);
    isLineOpen = key !== RETURN && key !== LINE_FEED;
    if (readsLine && key === RETURN && text[position] === LINE_FEED) position++;
    return true;
  };
}
