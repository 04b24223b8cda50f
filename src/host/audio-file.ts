import { closeSync, openSync, writeSync } from 'node:fs';
import { endianness } from 'node:os';
import { printable } from '../common/text.ts';
import { attempt, descriptorOf, statusOf } from './files.ts';
import { GrowingFile } from './output-file.ts';

/** Takes 16-bit samples of one channel. */
export interface AudioOutput {
  write(samples: Int16Array): void;
  close(): void | Promise<void>;
}

const HEADER_BYTES = 44;
const SAMPLE_BYTES = 2;
const PCM = 1;
/** Many readers take a WAV file's lengths as signed. */
const MOST_DATA_BYTES = 2 ** 31 - 4096;

function header(samplesPerSecond: number, dataBytes: number): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES);
  bytes.write('RIFF', 0);
  bytes.writeUInt32LE(HEADER_BYTES - 8 + dataBytes, 4);
  bytes.write('WAVEfmt ', 8);
  bytes.writeUInt32LE(16, 16);
  bytes.writeUInt16LE(PCM, 20);
  bytes.writeUInt16LE(1, 22);
  bytes.writeUInt32LE(samplesPerSecond, 24);
  bytes.writeUInt32LE(samplesPerSecond * SAMPLE_BYTES, 28);
  bytes.writeUInt16LE(SAMPLE_BYTES, 32);
  bytes.writeUInt16LE(8 * SAMPLE_BYTES, 34);
  bytes.write('data', 36);
  bytes.writeUInt32LE(dataBytes, 40);
  return bytes;
}

/** A copy, low byte first. */
export function sampleBytes(samples: Int16Array): Buffer {
  const bytes = Buffer.from(samples.slice().buffer);
  return endianness() === 'LE' ? bytes : bytes.swap16();
}

/** A WAV file that grows with the run. Until it is closed, and always in a pipe, it claims the greatest length. */
export class WavFile implements AudioOutput {
  private readonly file: GrowingFile;
  private dataBytes = 0;

  constructor(
    private readonly path: string,
    private readonly samplesPerSecond: number,
    private readonly warn: (message: string) => void,
    private readonly mostDataBytes: number = MOST_DATA_BYTES,
  ) {
    this.file = new GrowingFile(path);
    this.file.append(header(samplesPerSecond, mostDataBytes));
  }

  write(samples: Int16Array): void {
    const room = (this.mostDataBytes - this.dataBytes) / SAMPLE_BYTES;
    if (room === 0) return;
    const bytes = sampleBytes(samples.subarray(0, room));
    this.file.append(bytes);
    this.dataBytes += bytes.length;
    if (samples.length >= room)
      this.warn(`${printable(this.path)} is as long as a WAV file can be; the rest is left out`);
  }

  close(): void {
    const { path } = this;
    this.file.close();
    if (descriptorOf(path) !== undefined || !statusOf(path)?.isFile()) return;
    attempt('write', path, () => {
      const descriptor = openSync(path, 'r+');
      try {
        writeSync(descriptor, header(this.samplesPerSecond, this.dataBytes), 0, HEADER_BYTES, 0);
      } finally {
        closeSync(descriptor);
      }
    });
  }
}
