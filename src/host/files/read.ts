import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { attempt } from './errors.ts';

const PIPE_CHUNK_BYTES = 1 << 16;

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return Buffer.compare(a, b) === 0;
}

function sizeText(bytes: number): string {
  if (bytes % (1 << 20) === 0) return `${bytes >> 20} MB`;
  return bytes % 1024 === 0 ? `${bytes >> 10}K` : `${bytes} bytes`;
}

/** Reads a file, pipe or device, and stops as soon as it proves too large. */
export function readHostFile(path: string, maxBytes: number): Uint8Array {
  return attempt('read', path, () => {
    const tooLarge = (): never => {
      throw new InputError(`${printable(path)} is too large: the limit is ${sizeText(maxBytes)}`);
    };
    const descriptor = openSync(path, 'r');
    try {
      const { size } = fstatSync(descriptor);
      if (size > maxBytes && fstatSync(descriptor).isFile()) tooLarge();
      let bytes = new Uint8Array(size > 0 ? size + 1 : PIPE_CHUNK_BYTES);
      for (let length = 0; ; ) {
        if (length === bytes.length) {
          const larger = new Uint8Array(2 * length);
          larger.set(bytes);
          bytes = larger;
        }
        const count = readSync(descriptor, bytes, length, bytes.length - length, null);
        if (count === 0) return bytes.subarray(0, length);
        length += count;
        if (length > maxBytes) tooLarge();
      }
    } finally {
      closeSync(descriptor);
    }
  });
}
