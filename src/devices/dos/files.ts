import { BAM_BLOCK, Bam } from './bam.ts';
import { chainData, DATA_BYTES_A_BLOCK, readChain } from './chain.ts';
import type { ReadChannel, WriteChannel } from './channels.ts';
import { Directory, type Entry } from './directory.ts';
import { listing } from './listing.ts';
import { hasWildcard, splitUnit } from './names.ts';
import {
  BAD_FILE_NAME,
  DISK_FULL,
  DosStatus,
  FILE_EXISTS,
  FILE_NOT_FOUND,
  FILE_TYPE_MISMATCH,
  NO_FILE_NAME,
  WRITE_FILE_OPEN,
} from './status.ts';
import type { Unit } from './unit.ts';

const LOAD_CHANNEL = 0;
const SAVE_CHANNEL = 1;
const TYPES_BY_LETTER: Record<string, string> = { S: 'SEQ', P: 'PRG', U: 'USR', L: 'REL' };
const MODE_LETTERS = ['R', 'W', 'A', 'M'];

export interface OpenedFile {
  channel: ReadChannel | WriteChannel;
  /** Why only the first part of the file can be read. */
  fault?: DosStatus;
}

interface Request {
  name: string;
  type: string | undefined;
  mode: string;
  replace: boolean;
}

/** Opens `$[UNIT][:FILTER]` or `[@][UNIT:]NAME[,TYPE][,MODE]`. */
export function openFile(unitOf: (unitNumber: number) => Unit, channelNumber: number, text: string): OpenedFile {
  if (text[0] === '$') return openDirectory(unitOf(text[1] === '1' ? 1 : 0), channelNumber, text);
  const { unitNumber, rest } = splitUnit(text);
  const unit = unitOf(unitNumber);
  const request = parseRequest(rest, channelNumber, text[0] === '@');
  if (request.type === 'REL') throw new DosStatus(FILE_TYPE_MISMATCH);
  if (request.mode === 'W') return { channel: create(unit, request) };
  const entry = findReadable(unit, request, channelNumber);
  const chain = readChain(unit, entry.firstBlock);
  if (request.mode !== 'A') return { channel: reading(unit, chainData(chain)), fault: chain.fault };
  if (chain.fault) throw chain.fault;
  return { channel: writing(unit, entry.name, entry.type, Array.from(chainData(chain))) };
}

/** As on a real drive, a file to which nothing was written holds one RETURN. */
export function finishFile(unit: Unit, { name, type, data, maxBytes }: WriteChannel): void {
  if (data.length > maxBytes) throw new DosStatus(DISK_FULL);
  new Directory(unit).store(name, type, Uint8Array.from(data.length > 0 ? data : [0x0d]));
}

function parseRequest(text: string, channelNumber: number, replace: boolean): Request {
  const [name, ...options] = text.split(',');
  if (name === '') throw new DosStatus(NO_FILE_NAME);
  const letters = options.map((option) => option.charAt(0));
  const type = letters.map((letter) => TYPES_BY_LETTER[letter]).find(Boolean);
  if (channelNumber === LOAD_CHANNEL) return { name, type, mode: 'R', replace };
  if (channelNumber === SAVE_CHANNEL) return { name, type: type ?? 'PRG', mode: 'W', replace };
  return { name, type, mode: letters.find((letter) => MODE_LETTERS.includes(letter)) ?? 'R', replace };
}

/** LOAD gets a BASIC program; other channels get the directory's sectors as they are. */
function openDirectory(unit: Unit, channelNumber: number, text: string): OpenedFile {
  if (channelNumber !== LOAD_CHANNEL) {
    const chain = readChain(unit, BAM_BLOCK);
    return { channel: reading(unit, chainData(chain)), fault: chain.fault };
  }
  const directory = new Directory(unit);
  const filter = text.replace(/^\$[01]?:?/, '');
  return { channel: reading(unit, listing(unit, directory, filter)), fault: directory.fault };
}

function findReadable(unit: Unit, { name, type, mode }: Request, channelNumber: number): Entry {
  const wantedType = type ?? (channelNumber === LOAD_CHANNEL ? 'PRG' : undefined);
  const entry = new Directory(unit).find(name, hasWildcard(name) ? wantedType : undefined);
  if (!entry) throw new DosStatus(FILE_NOT_FOUND);
  if (entry.type !== (wantedType ?? entry.type)) throw new DosStatus(FILE_TYPE_MISMATCH);
  if (!entry.closed && mode !== 'M') throw new DosStatus(WRITE_FILE_OPEN);
  return entry;
}

function create(unit: Unit, { name, type, replace }: Request): WriteChannel {
  if (hasWildcard(name)) throw new DosStatus(BAD_FILE_NAME);
  const old = new Directory(unit).find(name);
  if (old && (!replace || old.locked)) throw new DosStatus(FILE_EXISTS);
  return writing(unit, name, type ?? 'SEQ', []);
}

function reading(unit: Unit, data: Uint8Array): ReadChannel {
  return { kind: 'read', unitNumber: unit.number, data, position: 0 };
}

function writing(unit: Unit, name: string, type: string, data: number[]): WriteChannel {
  const maxBytes = Bam.readForChange(unit).blocksFree * DATA_BYTES_A_BLOCK;
  if (maxBytes <= data.length) throw new DosStatus(DISK_FULL);
  return { kind: 'write', unitNumber: unit.number, name, type, data, maxBytes };
}
