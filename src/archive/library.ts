// A library starts with its directory, whose first entry stands for the directory itself. Members are whole records.

import { wordAt } from '../disk/bytes.ts';
import { RECORD_BYTES } from '../disk/format.ts';
import { fieldAt, nameOf } from '../disk/names.ts';
import { Damaged } from './stream.ts';

const ENTRY_BYTES = 32;
const OFFSET = { start: 12, records: 14, crc: 16, padding: 26 };
const ACTIVE = 0;
const NO_CRC = 0;
const PADDING = [0x1a, 0];

export interface LibraryMember {
  name: string;
  records: Uint8Array;
  /** How many of their last bytes are no part of the file. */
  padding: number;
  fault?: string;
}

/** XMODEM's: the polynomial 1021h, from 0. */
function crcOf(bytes: Uint8Array): number {
  let crc = 0;
  for (let index = 0; index < bytes.length; index++) {
    let top = (crc >> 8) ^ bytes[index];
    top ^= top >> 4;
    crc = ((crc << 8) ^ (top << 12) ^ (top << 5) ^ top) & 0xffff;
  }
  return crc;
}

function memberOf(library: Uint8Array, entry: Uint8Array): LibraryMember {
  const name = nameOf(fieldAt(entry, 0));
  const [start, length] = [OFFSET.start, OFFSET.records].map((offset) => wordAt(entry, offset) * RECORD_BYTES);
  const records = library.subarray(start, start + length);
  if (records.length < length) return { name, records, padding: 0, fault: 'the library is cut off before its end' };
  const crc = wordAt(entry, OFFSET.crc);
  const isSound = crc === NO_CRC || length === 0 || crc === crcOf(records);
  return {
    name,
    records,
    padding: paddingOf(records, entry[OFFSET.padding]),
    fault: isSound ? undefined : 'its CRC is wrong',
  };
}

/** Some packers left rubbish in the count, so it holds only for bytes that look like padding. */
function paddingOf(records: Uint8Array, count: number): number {
  if (count >= RECORD_BYTES || records.length === 0) return 0;
  const tail = records.subarray(records.length - count);
  return PADDING.some((filler) => tail.every((byte) => byte === filler)) ? count : 0;
}

function directoryOf(library: Uint8Array): Uint8Array {
  const length = wordAt(library, OFFSET.records) * RECORD_BYTES;
  if (length === 0) throw new Damaged('its directory is empty');
  if (length > library.length) throw new Damaged('it is cut off in its directory');
  return library.subarray(0, length);
}

/** The first packers left rubbish in this field, so a wrong one proves nothing. */
export function directoryCrcIsWrong(library: Uint8Array): boolean {
  const crc = wordAt(library, OFFSET.crc);
  return crc !== NO_CRC && crc !== crcOf(new Uint8Array(directoryOf(library)).fill(0, OFFSET.crc, OFFSET.crc + 2));
}

/** One at a time, as a false directory can name the same megabytes again and again. */
export function* membersOf(library: Uint8Array): Generator<LibraryMember> {
  const directory = directoryOf(library);
  for (let start = ENTRY_BYTES; start < directory.length; start += ENTRY_BYTES) {
    if (directory[start] === ACTIVE) yield memberOf(library, directory.subarray(start, start + ENTRY_BYTES));
  }
}
