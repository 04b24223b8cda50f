import { assembleFile } from '../../../roms/assembler/assemble.ts';
import { directoryPlaces, FLOPPY } from '../../../src/disk/format.ts';
import { dataDisk, type Files, runGuest, type System, systemDisk, withFiles } from '../../support/guest.ts';
import { projectPath } from '../../support/material.ts';

/** Builds the list for fixtures/probes/calls.asm. Each step is a line of its output. */

export const FCB = 0x5c;
export const DMA = 0x80;
/** Clear of the probe and its list, and of the CCP. */
export const BUFFER = 0x7000;

const Step = { finish: 0, store: 1, call: 2, bytes: 3, sum: 4, resultBytes: 5, keys: 6, text: 7 };
const word = (value: number) => [value & 0xff, value >> 8];
const codes = (text: string) => [...Buffer.from(text, 'latin1')];
const text = (label: string) => [Step.text, ...codes(label), 0];

export const store = (address: number, ...bytes: number[]) => [Step.store, ...word(address), bytes.length, ...bytes];
export const storeText = (address: number, content: string) => store(address, ...codes(content));
export const keys = (typed: string) => [Step.keys, ...codes(typed), 0];
export const show = (address: number, count: number) => [...text(' '), Step.bytes, ...word(address), count];
export const showResult = (count: number) => [...text(' '), Step.resultBytes, count];
export const call = (number: number, de = 0, times = 1) => [
  ...text(`\r\n${number}: `),
  Step.call,
  ...word(de),
  times,
  number,
];

const field = (name: string) =>
  codes(name.replace(/^([^.]*)\.?(.*)/, (_, stem, type) => stem.padEnd(8) + type.padEnd(3)));
/** A fresh FCB. Drive 0 is the current one, which is B. */
export const named = (name: string, drive = 0) => store(FCB, drive, ...field(name), ...new Array(24).fill(0));
export const newName = (name: string) => store(FCB + 16, 0, ...field(name));
export const record = (number: number) => store(FCB + 33, number & 0xff, (number >> 8) & 0xff, number >> 16);
export const extent = (number: number) => store(FCB + 12, number);
/** A file function, and then the FCB and a sum of the DMA buffer. */
export const file = (number: number, times = 1) => [
  ...call(number, FCB, times),
  ...show(FCB, 36),
  ...text(' '),
  Step.sum,
  ...word(DMA),
  128,
];

export async function runProbe(system: System, steps: number[][], files: Files = {}, disk = systemDisk(system)) {
  const start = [store(DMA, ...new Array(128).fill(0x55)), call(14, 1)];
  const program = [
    ...assembleFile(projectPath('fixtures/probes/calls.asm')).bytes,
    ...[...start, ...steps].flat(),
    Step.finish,
  ];
  const drives = { A: withFiles(disk, { 'PROBE.COM': Uint8Array.from(program) }), B: dataDisk(files) };
  const { transcript, session, printed } = await runGuest(['PROBE'], { drives, keepGoing: true, output: 'raw' });
  const medium = session.drives.volume('B')?.medium;
  const entries = directoryPlaces(FLOPPY).flatMap(({ track, sector }) =>
    Buffer.from(medium.readSector(track, sector)).toString('hex').match(/.{64}/g),
  );
  const output = transcript.slice(transcript.indexOf('14: ')).replace(/\r?\**\r\nA>$/, '');
  const lines = output.split('\r\n').map((line) => JSON.stringify(line).slice(1, -1));
  return [...lines, `printer: ${printed}`, 'directory:', ...entries.filter((entry) => !/^(e5)+$/.test(entry))].join(
    '\n',
  );
}
