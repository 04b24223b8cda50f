import { readFileSync } from 'node:fs';
import { assembleText } from '../../roms/assembler/assemble.ts';
import { Job } from '../../src/cli/job.ts';
import type { Settings } from '../../src/cli/options.ts';
import { performScript } from '../../src/cli/script-job.ts';
import { D64 } from '../../src/disk/d64.ts';
import { FileSystem } from '../../src/disk/file-system.ts';
import { formatCpmDisk } from '../../src/disk/system-disk.ts';
import { systemDiskBytes } from '../../src/host/firmware.ts';
import { toCpmFile } from '../../src/host/text.ts';
import type { Failure } from '../../src/script/failure.ts';
import { scriptOfCommands } from '../../src/script/script.ts';
import type { Session } from '../../src/session/session.ts';
import { hasMaterial, material } from './material.ts';

export type System = 'bundled' | 'commodore';
/** Text gets CR LF and a ^Z. `3:NAME` is in user area 3. */
export type Files = Record<string, string | Uint8Array>;

/** For `describe.each`: Commodore's system only where it is at hand. */
export const SYSTEMS: System[] = ['bundled', 'commodore'];
export const lacks = (system: System) => system === 'commodore' && !hasMaterial;

export const systemDisk = (system: System) =>
  system === 'bundled' ? systemDiskBytes() : new Uint8Array(readFileSync(material('disks/system-a.d64')));

export function withFiles(image: Uint8Array, files: Files) {
  const fileSystem = new FileSystem(new D64(image));
  for (const [path, content] of Object.entries(files)) {
    const [, user = '0', name] = /^(?:(\d+):)?(.*)$/.exec(path) ?? [];
    fileSystem.write(
      name,
      typeof content === 'string' ? toCpmFile(name, Buffer.from(content), 'text') : content,
      +user,
    );
  }
  return image;
}

export function dataDisk(files: Files = {}) {
  const disk = D64.blank();
  formatCpmDisk(disk);
  return withFiles(disk.bytes, files);
}

/** A .COM file from Z80 source. */
export const program = (source: string) => assembleText(` org $100\n${source}`).bytes;

/** Runs a script in this process, as `boot` would. */
export async function runGuest(script: string[], settings: Settings = {}) {
  const chunks: string[] = [];
  const failures: Failure[] = [];
  const warnings: string[] = [];
  let printed = '';
  let session!: Session;
  const job = new Job(
    { timeout: 60, ...settings },
    {
      print: (content) => chunks.push(Buffer.from(content).toString('latin1')),
      warn: (message) => warnings.push(message),
      failed: (failure) => failures.push(failure),
      printed: (text) => {
        printed += text;
      },
    },
  );
  const commands: { text: string; z80TStates: number }[] = [];
  job.record = (command) => commands.push(command);
  const report = await job.perform(() =>
    performScript(job, scriptOfCommands(script), (driver) => {
      session = driver.session;
    }),
  );
  const transcript = chunks.join('');
  const files = (letter: 'A' | 'B') => new FileSystem(session.drives.volume(letter)?.medium ?? D64.blank());
  /** `output` is the transcript from the first prompt on. */
  const output = transcript.slice(Math.max(0, transcript.indexOf('A>')));
  return { ...report, commands, transcript, output, printed, failures, warnings, session, files };
}
