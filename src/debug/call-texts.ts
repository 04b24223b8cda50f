import { hex, printable } from '../common/text.ts';
import { fieldAt, nameOf } from '../disk/names.ts';
import type { Machine } from '../machine/machine.ts';
import { MAILBOX_COMMAND, MailboxCommand, z80Text } from '../session/guest/addresses.ts';

/** BDOS, BIOS and mailbox calls in words. */

type Describe = (machine: Machine) => string;
interface Call {
  name: string;
  argument?: Describe;
  result?: Describe;
}

const FCB_BYTES = 36;
const LONGEST_STRING = 200;
const NOT_FOUND = 0xff;

const quoted = (text: string): string => `"${printable(text)}"`;
const characterText = (code: number): string => quoted(String.fromCharCode(code & 0x7f));
const driveText = (number: number): string =>
  number < 16 ? `${String.fromCharCode(0x41 + number)}:` : `drive ${number}`;

function bytesAt({ memory }: Machine, address: number, length: number): Uint8Array {
  return Buffer.from(z80Text(memory.ram, address, length), 'latin1');
}

function fileText(fcb: Uint8Array, start: number = 0): string {
  const drive = fcb[start] === 0x3f ? '?:' : fcb[start] === 0 ? '' : driveText(fcb[start] - 1);
  return (start === 0 ? drive : '') + printable(nameOf(fieldAt(fcb, start)));
}

const sequentialRecord = (fcb: Uint8Array): number => ((fcb[14] & 0x3f) * 32 + (fcb[12] & 0x1f)) * 128 + fcb[32];
const randomRecord = (fcb: Uint8Array): number => fcb[33] | (fcb[34] << 8) | (fcb[35] << 16);

export function fcbLines(machine: Machine, address: number): string[] {
  const fcb = bytesAt(machine, address, FCB_BYTES);
  const attributes = [fcb[9] & 0x80 ? ', read-only' : '', fcb[10] & 0x80 ? ', system' : ''].join('');
  const fields = Object.entries({ EX: 12, S1: 13, S2: 14, RC: 15, CR: 32 }).map(
    ([name, at]) => `${name}=${hex(fcb[at], 2)}`,
  );
  return [
    `file    ${fileText(fcb)}${fcb[0] === 0 ? ' on the current drive' : ''}${attributes}`,
    `fields  ${fields.join(' ')}`,
    `record  ${sequentialRecord(fcb)} is next; the random record is ${randomRecord(fcb)}`,
    `blocks  ${Array.from(fcb.subarray(16, 32), (byte) => hex(byte, 2)).join(' ')}`,
  ];
}

const fcbOf = (machine: Machine): Uint8Array => bytesAt(machine, machine.z80.de, FCB_BYTES);
const file: Describe = (machine) => fileText(fcbOf(machine));
const nextRecord: Describe = (machine) => `${file(machine)} record ${sequentialRecord(fcbOf(machine))}`;
const chosenRecord: Describe = (machine) => `${file(machine)} record ${randomRecord(fcbOf(machine))}`;
const characterInE: Describe = ({ z80 }) => characterText(z80.e);
const characterInC: Describe = ({ z80 }) => characterText(z80.c);
const wordInDe: Describe = ({ z80 }) => `${hex(z80.de, 4)}h`;
const numberInBc: Describe = ({ z80 }) => `${z80.bc}`;
const character: Describe = ({ z80 }) => characterText(z80.a);
const byte: Describe = ({ z80 }) => `${hex(z80.a, 2)}h`;
const word: Describe = ({ z80 }) => `${hex(z80.hl, 4)}h`;
const keyStatus: Describe = ({ z80 }) => (z80.a === 0 ? 'no key' : 'a key waits');

function outcome(meanings: Record<number, string>, otherwise: string): Describe {
  return ({ z80: { a } }) => `${meanings[a] ?? otherwise} (${hex(a, 2)}h)`;
}
const found = outcome({ [NOT_FOUND]: 'not found' }, 'ok');
const wasRead = outcome({ 0: 'ok', 1: 'end of file', 4: 'no such extent', 6: 'past the end of the disk' }, 'failed');
const wasWritten = outcome({ 0: 'ok', 1: 'directory full', 2: 'disk full', 5: 'directory full' }, 'failed');
const transferred = outcome({ 0: 'ok' }, 'failed');

const BDOS_CALLS: Record<number, Call> = {
  0: { name: 'system reset' },
  1: { name: 'console input', result: character },
  2: { name: 'console output', argument: characterInE },
  3: { name: 'reader input', result: character },
  4: { name: 'punch output', argument: characterInE },
  5: { name: 'list output', argument: characterInE },
  6: {
    name: 'direct console I/O',
    argument: (machine) => (machine.z80.e >= 0xfe ? 'input' : characterInE(machine)),
    result: byte,
  },
  7: { name: 'get I/O byte', result: byte },
  8: { name: 'set I/O byte', argument: ({ z80 }) => `${hex(z80.e, 2)}h` },
  9: {
    name: 'print string',
    argument: ({ memory, z80 }) => quoted(z80Text(memory.ram, z80.de, LONGEST_STRING).split('$')[0]),
  },
  10: { name: 'read console buffer', argument: (machine) => `at ${wordInDe(machine)}` },
  11: { name: 'console status', result: keyStatus },
  12: { name: 'version', result: word },
  13: { name: 'reset disk system', result: byte },
  14: { name: 'select disk', argument: ({ z80 }) => driveText(z80.e) },
  15: { name: 'open file', argument: file, result: found },
  16: { name: 'close file', argument: file, result: found },
  17: { name: 'search first', argument: file, result: found },
  18: { name: 'search next', result: found },
  19: { name: 'delete file', argument: file, result: found },
  20: { name: 'read sequential', argument: nextRecord, result: wasRead },
  21: { name: 'write sequential', argument: nextRecord, result: wasWritten },
  22: { name: 'make file', argument: file, result: outcome({ [NOT_FOUND]: 'directory full' }, 'ok') },
  23: {
    name: 'rename file',
    argument: (machine) => `${file(machine)} to ${fileText(fcbOf(machine), 16)}`,
    result: found,
  },
  24: { name: 'login vector', result: word },
  25: { name: 'current disk', result: ({ z80 }) => driveText(z80.a) },
  26: { name: 'set DMA address', argument: wordInDe },
  27: { name: 'allocation vector', result: word },
  28: { name: 'write-protect disk' },
  29: { name: 'read-only vector', result: word },
  30: { name: 'set file attributes', argument: file, result: found },
  31: { name: 'disk parameters', result: word },
  32: { name: 'user code', argument: ({ z80 }) => (z80.e === 0xff ? 'get' : `set to ${z80.e}`), result: byte },
  33: { name: 'read random', argument: chosenRecord, result: wasRead },
  34: { name: 'write random', argument: chosenRecord, result: wasWritten },
  35: { name: 'compute file size', argument: file },
  36: { name: 'set random record', argument: file },
  37: { name: 'reset drives', argument: wordInDe },
  40: { name: 'write random with zero fill', argument: chosenRecord, result: wasWritten },
  108: { name: 'return code', argument: wordInDe },
};

const BIOS_CALLS: Call[] = [
  { name: 'BOOT' },
  { name: 'WBOOT' },
  { name: 'CONST', result: keyStatus },
  { name: 'CONIN', result: character },
  { name: 'CONOUT', argument: characterInC },
  { name: 'LIST', argument: characterInC },
  { name: 'PUNCH', argument: characterInC },
  { name: 'READER', result: character },
  { name: 'HOME' },
  { name: 'SELDSK', argument: ({ z80 }) => driveText(z80.c), result: word },
  { name: 'SETTRK', argument: numberInBc },
  { name: 'SETSEC', argument: numberInBc },
  { name: 'SETDMA', argument: ({ z80 }) => `${hex(z80.bc, 4)}h` },
  { name: 'READ', result: transferred },
  { name: 'WRITE', result: transferred },
  { name: 'LISTST', result: byte },
  { name: 'SECTRAN', argument: numberInBc, result: ({ z80 }) => `${z80.hl}` },
];
export const BIOS_CALL_COUNT = BIOS_CALLS.length;

/** A call that has begun. `result` is asked when it returns. */
export interface CallText {
  text: string;
  result?: Describe;
}

function begun(title: string, { argument, result }: Call, machine: Machine): CallText {
  return { text: argument ? `${title} ${argument(machine)}` : title, result };
}

export function bdosCallName(number: number): string {
  return `BDOS ${number} ${BDOS_CALLS[number]?.name ?? '(unknown)'}`;
}

export function bdosCallText(machine: Machine): CallText {
  const { c, de } = machine.z80;
  const call = begun(bdosCallName(c), BDOS_CALLS[c] ?? { name: '' }, machine);
  if (c === 10) call.result = ({ memory }) => quoted(z80Text(memory.ram, de + 2, bytesAt(machine, de, 2)[1]));
  if (c === 35 || c === 36) call.result = () => `record ${randomRecord(bytesAt(machine, de, FCB_BYTES))}`;
  return call;
}

export function biosCallName(index: number): string {
  return `BIOS ${BIOS_CALLS[index].name}`;
}

export function biosCallText(machine: Machine, index: number): CallText {
  return begun(biosCallName(index), BIOS_CALLS[index], machine);
}

const NO_KEY = 0x40;

export function mailboxText({ memory: { ram } }: Machine): CallText {
  const [command, data, sector, track, drive, , low, high] = ram.subarray(MAILBOX_COMMAND);
  const place = `drive ${drive} track ${track} sector ${sector}`;
  const texts: Record<number, string> = {
    0: `read ${place}`,
    1: `write ${place}`,
    2: 'scan the keyboard',
    3: `show PETSCII $${hex(data, 2)}`,
    4: 'printer status',
    5: `print PETSCII $${hex(data, 2)}`,
    6: 'format the disk',
    7: 'call $0E00',
    8: 'call $0F00',
    9: `call $${hex(low | (high << 8), 4)}`,
    255: 'reset',
  };
  const text = `mailbox ${command} ${texts[command] ?? '(ignored)'}`;
  const key = (): number => ram[MAILBOX_COMMAND + 5];
  if (command === MailboxCommand.scanKeys)
    return { text, result: () => (key() === NO_KEY ? 'no key' : `key $${hex(key(), 2)}`) };
  const hasStatus = command <= MailboxCommand.write || command === MailboxCommand.format;
  return hasStatus ? { text, result: () => (ram[MAILBOX_COMMAND + 1] === 0 ? 'ok' : 'failed') } : { text };
}
