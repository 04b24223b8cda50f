import { type BigIntStats, fstatSync, writeFileSync, writeSync } from 'node:fs';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { attempt, errorCode } from './errors.ts';
import { StagedFile } from './staged-file.ts';
import { isReadOnly, isSameFile, linkChain, linkTarget, statusOf } from './status.ts';

const STANDARD_STREAMS = ['/dev/stdin', '/dev/stdout', '/dev/stderr'];
const DESCRIPTOR_PATH = new RegExp(`^/(?:dev|proc/(?:self|${process.pid}))/fd/(\\d+)$`);
const FULL_PIPE_PAUSE_MS = 2;

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

export function statusOfDescriptor(descriptor: number): BigIntStats | undefined {
  try {
    return fstatSync(descriptor, { bigint: true });
  } catch {
    return undefined;
  }
}

/**
 * The open descriptor that a path like /dev/stdout stands for, or that writes to the same file. Opened anew, that file
 * would lose what the shell or the run has put in it.
 */
export function descriptorOf(path: string): number | undefined {
  for (const each of [path, ...linkChain(path)]) {
    const descriptor = Number(DESCRIPTOR_PATH.exec(each)?.[1] ?? STANDARD_STREAMS.indexOf(each));
    if (descriptor > 0) return descriptor;
  }
  const status = statusOf(path);
  return status?.isFile() ? [1, 2].find((each) => isSameFile(status, statusOfDescriptor(each))) : undefined;
}

/** Waits for a slow reader. */
export function writeToDescriptor(descriptor: number, content: Uint8Array | string): void {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      pause(FULL_PIPE_PAUSE_MS);
    }
  }
}

/** Refuses a folder or a read-only file in the way of a new file. */
export function requireReplaceable(path: string): void {
  const status = statusOf(path);
  if (status?.isDirectory()) throw new InputError(`cannot write ${printable(path)}: it is a folder`);
  if (status && isReadOnly(path, status)) throw new InputError(`cannot write ${printable(path)}: it is read-only`);
}

/** At any moment the file is wholly old or wholly new. Links are followed and permissions kept. */
export function writeHostFile(path: string, bytes: Uint8Array | string): void {
  attempt('write', path, () => {
    const descriptor = descriptorOf(path);
    if (descriptor !== undefined) return writeToDescriptor(descriptor, bytes);
    requireReplaceable(path);
    if (statusOf(path)?.isFile() === false) return writeFileSync(path, bytes);
    new StagedFile(linkTarget(path), bytes).replace();
  });
}
