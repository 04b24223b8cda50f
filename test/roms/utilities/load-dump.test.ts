import { filler, someBytes } from './samples.ts';
import { describeScenarios } from './scenarios.ts';

function record(address: number, bytes: number[]) {
  const body = [bytes.length, address >> 8, address & 0xff, 0, ...bytes];
  const sum = body.reduce((total, byte) => total + byte);
  return `:${Buffer.from([...body, -sum])
    .toString('hex')
    .toUpperCase()}\n`;
}
const END = record(0, []);
const JUMP = [0xc3, 0, 0];
const LONG = Array.from({ length: 400 }, (_, index) =>
  record(0x100 + 16 * index, [...someBytes(16 + index).slice(index)]),
);
const load = (text: string) => ({ files: { 'P.HEX': text }, script: ['A:LOAD P'] });
// The original leaves an empty program behind.
const fails = (text: string) => ({ ...load(text), script: ['A:LOAD P', 'SAVE 0 P.COM'], status: 3 });

describeScenarios({
  'LOAD: a small program': load(record(0x100, JUMP) + END),
  'LOAD: a long program': load(LONG.join('') + END),
  'LOAD: gaps': { ...load(record(0x200, JUMP) + record(0x310, JUMP) + END), differs: 'it leaves stale bytes in them' },
  'LOAD: text between records': load(`${record(0x100, JUMP)}note\n${record(0x103, JUMP)}${END}`),
  'LOAD: a short step back': {
    ...load(record(0x110, JUMP) + record(0x100, JUMP) + END),
    differs: 'it loses the higher record',
  },
  'LOAD: a bad checksum': fails(`:03010000C3000038\n${END}`),
  'LOAD: a bad digit': fails(`:03010000C3G00039\n${END}`),
  'LOAD: a long step back': fails(record(0x300, JUMP) + record(0x100, JUMP) + END),
  'LOAD: an address below 100h': fails(record(0, JUMP) + END),
  'LOAD: no file': { script: ['A:LOAD NONE', 'A:LOAD'], status: 3 },
  'LOAD: lower case and no end record': { ...load(record(0x100, JUMP).toLowerCase()), differs: 'it refuses them' },
  'LOAD: a failure keeps the old program': {
    files: { 'P.HEX': LONG.join('') + END, 'P.COM': someBytes(128), ...filler(2, 19) },
    script: ['A:LOAD P'],
    status: 3,
    differs: 'it erases the old one first',
  },
  DUMP: { files: { 'X.BIN': someBytes(256), EMPTY: new Uint8Array() }, script: ['A:DUMP X.BIN', 'A:DUMP B:EMPTY'] },
  'DUMP: no file': { script: ['A:DUMP NONE', 'A:DUMP'], status: 3 },
});
