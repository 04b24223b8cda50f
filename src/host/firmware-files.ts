// In the built library, bin/build/library.ts replaces this module by one that holds the files.
import { readFileSync } from 'node:fs';

/** The source and the bundled command both lie two folders below the package. */
export const FIRMWARE_FOLDER: URL = /* @__PURE__ */ new URL('../../dist/firmware/', import.meta.url);

export function readFirmwareFile(name: string): Uint8Array {
  // A path, as Node's first URL takes a millisecond.
  return readFileSync(`${import.meta.dirname}/../../dist/firmware/${name}`);
}
