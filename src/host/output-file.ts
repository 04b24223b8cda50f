import { accessSync, closeSync, constants, existsSync, openSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';

function refusal(path: string, cause: unknown): InputError {
  const reason = /^\w+: ([^,]+)/.exec((cause as Error).message)?.[1] ?? 'it is a folder';
  return new InputError(`${printable(path)} cannot be written: ${reason}`, { cause });
}

/** Finds out before a long run whether its result will have somewhere to go. */
export function checkWritable(path: string): void {
  try {
    accessSync(existsSync(path) ? path : `${dirname(path)}/.`, constants.W_OK);
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new Error();
  } catch (cause) {
    throw refusal(path, cause);
  }
}

const LONGEST_HELD_TEXT = 4096;

/** A text file that is written line by line as a run goes on, and so can be followed and needs no memory. */
export class GrowingFile {
  private readonly descriptor: number;
  private held = '';

  constructor(private readonly path: string) {
    try {
      this.descriptor = openSync(path, 'w');
    } catch (cause) {
      throw refusal(path, cause);
    }
  }

  append(text: string): void {
    this.held += text;
    if (text.endsWith('\n') || this.held.length > LONGEST_HELD_TEXT) this.flush();
  }

  close(): void {
    try {
      this.flush();
    } finally {
      closeSync(this.descriptor);
    }
  }

  private flush(): void {
    const { held } = this;
    this.held = '';
    try {
      writeFileSync(this.descriptor, held);
    } catch (cause) {
      throw refusal(this.path, cause);
    }
  }
}
