import { readHostFile, statusOf } from '../../host/files.ts';
import { type Image, TPA } from './module.ts';
import { filesBeside, readLines } from './project-files.ts';

const MAX_PROGRAM_BYTES = 0x10000 - TPA;
const DATA_RECORD = /^:([\dA-F]{2})([\dA-F]{4})00([\dA-F]+)/i;

export function imageOfProgram(bytes: Uint8Array): Image {
  return new Map(Array.from(bytes.subarray(0, MAX_PROGRAM_BYTES), (byte, offset) => [TPA + offset, byte]));
}

function imageOfHex(lines: string[]): Image {
  const image: Image = new Map();
  for (const line of lines) {
    const [, count = '0', start = '0', digits = ''] = DATA_RECORD.exec(line) ?? [];
    for (const [offset, byte] of Buffer.from(digits, 'hex').subarray(0, Number.parseInt(count, 16)).entries()) {
      const address = Number.parseInt(start, 16) + offset;
      if (address >= TPA && address <= 0xffff) image.set(address, byte);
    }
  }
  return image;
}

/** The linked program that has the name of a symbol file, from the first of these types that is there. */
export function imageBeside(path: string, types: string[]): Image | undefined {
  const [found] = filesBeside(path, types);
  if (found === undefined) return undefined;
  if (/\.(ihx|hex)$/i.test(found)) return imageOfHex(readLines(found));
  const fits = Number(statusOf(found)?.size) <= MAX_PROGRAM_BYTES;
  return fits ? imageOfProgram(readHostFile(found, MAX_PROGRAM_BYTES)) : undefined;
}
