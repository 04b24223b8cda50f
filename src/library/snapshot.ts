import { resolve } from 'node:path';
import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import { readHostFile } from '../host/files.ts';
import { type Roms, readRoms } from '../host/roms.ts';
import { MAX_SNAPSHOT_BYTES, packSnapshot, sha256, unpackSnapshot } from '../host/snapshot-file.ts';
import type { MachineRoms } from '../machine/memory.ts';
import { tellDriveCount } from '../session/drives/drive-count.ts';
import { Session } from '../session/session.ts';
import { type Snapshot, validSnapshot } from '../session/state/snapshot.ts';
import { disksFor, type MachineOptions } from './equipment.ts';

/** The options that are part of the machine. */
const FIXED_DEFAULTS = {
  video: 'ntsc',
  terminal: 'c64',
  native: false,
  driveType: undefined,
  memory: undefined,
} as const;
const FIXED_OPTIONS = Object.keys(FIXED_DEFAULTS) as (keyof typeof FIXED_DEFAULTS)[];

function fingerprint({ kernal, basic = new Uint8Array(), characters }: MachineRoms): string {
  return sha256(Buffer.concat([kernal, basic, characters])).toString('hex');
}

export function takeSnapshot(session: Session): Uint8Array {
  const { roms } = session;
  const options: MachineOptions = session.options;
  const snapshot: Snapshot = {
    options: Object.fromEntries([...FIXED_OPTIONS, 'writeProtect' as const].map((name) => [name, options[name]])),
    roms:
      options.roms === undefined
        ? { kernal: roms.kernal, characters: roms.characters }
        : { folder: resolve(options.roms), sha256: fingerprint(roms) },
    cartridge: session.cartridge,
    disks: session.drives.contents(),
    state: session.saveState(),
  };
  return packSnapshot(snapshot);
}

function romOptions({ roms }: Snapshot, given: string | undefined, title: string): { roms?: string; savedRoms: Roms } {
  if ('kernal' in roms) {
    if (given !== undefined)
      throw new InputError(`${title} was made with other ROMs, the bundled ones: leave out --roms`);
    return { savedRoms: { kernal: roms.kernal, basic: undefined, characters: roms.characters } };
  }
  const folder = given ?? roms.folder;
  let savedRoms: Roms;
  try {
    savedRoms = readRoms(folder);
  } catch (cause) {
    throw new InputError(`${title} needs the ROMs that it was made with (--roms): ${(cause as Error).message}`, {
      cause,
    });
  }
  if (fingerprint(savedRoms) !== roms.sha256) {
    throw new InputError(`${title} was made with other ROMs than those in ${printable(folder)}`);
  }
  return { roms: folder, savedRoms };
}

function optionsOf(snapshot: Snapshot, given: MachineOptions, title: string): MachineOptions {
  const options = { ...given };
  for (const name of FIXED_OPTIONS) {
    const saved = snapshot.options[name] ?? FIXED_DEFAULTS[name];
    if (name === 'memory' && given.memory !== undefined && saved === undefined) {
      throw new InputError(`${title} has its system in memory already: leave out --memory`);
    }
    if (given[name] !== undefined && saved !== undefined && given[name] !== saved) {
      throw new InputError(`${title} was made with ${name} ${printable(String(saved))}, which cannot be changed`);
    }
    Object.assign(options, { [name]: saved });
  }
  options.writeProtect = [...(snapshot.options.writeProtect ?? []), ...(given.writeProtect ?? [])];
  return options;
}

/** The snapshot's disks stay in memory, but for drives that `given` names: those must not have changed. */
export function resumeSnapshot(source: Uint8Array | string, given: MachineOptions): Session {
  const title = typeof source === 'string' ? printable(source) : 'the snapshot';
  const bytes = typeof source === 'string' ? readHostFile(source, MAX_SNAPSHOT_BYTES) : source;
  const content = unpackSnapshot(bytes, title);
  let session: Session | undefined;
  try {
    const snapshot = validSnapshot(content);
    const { roms, savedRoms } = romOptions(snapshot, given.roms, title);
    const options = { ...optionsOf(snapshot, given, title), roms };
    session = new Session(options, {
      roms: savedRoms,
      disks: disksFor(options, snapshot.disks),
      cartridge: snapshot.cartridge,
    });
    session.loadState(snapshot.state);
    if (given.drives?.B !== undefined && !snapshot.disks.B) tellDriveCount(session.drives, session.machine.memory);
    return session;
  } catch (cause) {
    session?.drives.close();
    if (cause instanceof InputError) throw cause;
    throw new InputError(`${title} is damaged: ${printable((cause as Error).message)}`, { cause });
  }
}
