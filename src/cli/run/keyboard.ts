import { InputError } from '../../common/errors.ts';
import { CONTROL_C, RETURN, textKeys } from '../../console/keys.ts';
import type { Driver } from '../../session/driver.ts';
import { interruption } from '../signals.ts';
import { stdinBytes } from '../stdio.ts';

const BACKSPACE = 0x08;
const RUBOUT = 0x7f;
const QUIT_KEY = 0x1d;

function encodingOf([first]: Uint8Array): string {
  if (first === 0xff) return 'utf-16le';
  return first === 0xfe ? 'utf-16be' : 'utf-8';
}

async function* stdinCharacters(): AsyncGenerator<string> {
  const read = stdinBytes();
  let decoder: TextDecoder | undefined;
  for (let chunk = await read(); chunk; chunk = await read()) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    yield* decoder.decode(chunk, { stream: true });
  }
  yield* decoder?.decode() ?? '';
}

/** A pipe or file as keys, one at a time. Every kind of line end is RETURN, and the last line gets one if it lacks it. */
export async function* pipedKeys(): AsyncGenerator<number> {
  let previous = '\n';
  let line = 1;
  for await (const character of stdinCharacters()) {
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

/** A person's keys. The terminal is left alone until the program first wants one. */
export async function* terminalKeys({ session, deadline }: Driver): AsyncGenerator<number> {
  const keys: number[] = [];
  let arrived = (): void => {};
  process.stdin.setRawMode(true).on('data', (chunk: Buffer) => {
    for (const code of chunk) {
      // A program that is not listening cannot be told to stop.
      if (code === QUIT_KEY || (code === CONTROL_C && !session.waiting)) deadline.interrupt(interruption('SIGINT'));
      else if (code < 0x80) keys.push(code === RUBOUT ? BACKSPACE : code);
    }
    arrived();
  });
  for (;;) {
    yield* keys.splice(0);
    if (keys.length === 0) await new Promise<void>((resolve) => (arrived = resolve));
  }
}
