import { closeSync, constants, fstatSync, openSync, readSync, type Stats, statSync, writeSync } from 'node:fs';
import { InputError } from '../common/errors.ts';
import { RunError, Status } from '../common/run-error.ts';
import type { ByteSource } from '../library/run/input.ts';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;
const CHUNK_BYTES = 1 << 16;
const FULL_PIPE_PAUSE_MS = 2;

/** The reader of our output has gone, as `head` does when it has enough. That is no failure. */
export class ClosedPipe extends RunError {
  constructor() {
    super(Status.success, 'the output was closed');
  }
}

function isNullDevice(stats: Stats): boolean {
  return stats.isCharacterDevice() && stats.rdev === statSync('/dev/null', { throwIfNoEntry: false })?.rdev;
}

export async function isTerminal(descriptor: number): Promise<boolean> {
  // Asking first spares pipes and /dev/null the loading of Node's terminal and socket code.
  const stats = fstatSync(descriptor);
  return stats.isCharacterDevice() && !isNullDevice(stats) && (await import('node:tty')).isatty(descriptor);
}

/** Waits for a slow reader, so that a guest that prints for ever fills no buffer. */
export function writeAll(descriptor: number, content: Uint8Array | string): void {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  for (let offset = 0; offset < bytes.length; ) {
    try {
      offset += writeSync(descriptor, bytes, offset);
    } catch (cause) {
      const { code, message } = cause as NodeJS.ErrnoException;
      if (code === 'EPIPE' || code === 'ECONNRESET' || code === 'EOF') throw new ClosedPipe();
      if (code !== 'EAGAIN') throw new InputError(`the output cannot be written: ${message}`, { cause });
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FULL_PIPE_PAUSE_MS);
    }
  }
}

export function print(content: Uint8Array | string): void {
  writeAll(STDOUT, content);
}

/** A message of our own. With nowhere to say it, the exit status must do. */
export function say(message: string): void {
  try {
    writeAll(STDERR, `c64cpm: ${message}\n`);
  } catch (error) {
    if (!(error instanceof ClosedPipe || error instanceof InputError)) throw error;
  }
}

function readChunk(descriptor: number): Uint8Array | undefined {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  const length = readSync(descriptor, chunk);
  return length > 0 ? chunk.subarray(0, length) : undefined;
}

/** What a pipe holds already, where Linux can say so without waiting. That spares a short run Node's stream code. */
function readPipeAtOnce(): Uint8Array | undefined | 'later' {
  let descriptor: number | undefined;
  try {
    descriptor = openSync('/proc/self/fd/0', constants.O_RDONLY | constants.O_NONBLOCK);
    return readChunk(descriptor);
  } catch {
    return 'later';
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Touches stdin only when first called. */
export function stdinBytes(): ByteSource {
  let chunks: AsyncIterator<Uint8Array> | undefined;
  return async () => {
    try {
      const stats = fstatSync(STDIN);
      if (stats.isFile() || stats.isDirectory() || isNullDevice(stats)) return readChunk(STDIN);
      const chunk = stats.isFIFO() && !chunks ? readPipeAtOnce() : 'later';
      if (chunk !== 'later') return chunk;
      chunks ??= process.stdin[Symbol.asyncIterator]();
      return (await chunks.next()).value;
    } catch (cause) {
      throw new InputError(`stdin cannot be read: ${(cause as Error).message}`, { cause });
    }
  };
}
