import { accessSync, closeSync, constants, openSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { attempt, requireReplaceable, statusOf } from './files.ts';

/** Finds out before a long run whether its result will have somewhere to go. */
export function checkWritable(path: string): void {
  requireReplaceable(path);
  if (!statusOf(path)) attempt('write', path, () => accessSync(`${dirname(path)}/.`, constants.W_OK));
}

const LONGEST_HELD_TEXT = 4096;

/** A text file that is written line by line as a run goes on, and so can be followed and needs no memory. */
export class GrowingFile {
  private readonly descriptor: number;
  private held = '';

  constructor(private readonly path: string) {
    checkWritable(path);
    this.descriptor = attempt('write', path, () => openSync(path, 'w'));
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
    attempt('write', this.path, () => writeFileSync(this.descriptor, held));
  }
}
