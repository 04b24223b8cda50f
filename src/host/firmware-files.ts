// In the built library, bin/build/library.ts replaces this module by one that holds the files.
import { readFileSync } from 'node:fs';

/** The source and the bundled command both lie two folders below the package. */
const FOLDER = '../../dist/firmware/';

/** For the build. Node's first URL takes a millisecond, so the bundler must be able to drop it. */
export const FIRMWARE_FOLDER: URL = /* @__PURE__ */ (() => new URL(FOLDER, import.meta.url))();

export function readFirmwareFile(name: string): Uint8Array {
  return readFileSync(`${import.meta.dirname}/${FOLDER}${name}`);
}
