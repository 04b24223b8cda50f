import { InputError } from '../common/errors.ts';
import { D64 } from '../disk/d64.ts';
import { FLOPPY, formatOf } from '../disk/format.ts';
import { installSystem } from '../disk/system-disk.ts';
import { bundledRoms, systemDiskBytes, systemImage } from '../host/firmware.ts';
import { readRoms } from '../host/roms.ts';
import { hostVolumes, type SupplyOptions } from '../host/volume-supply.ts';
import type { StartDisks } from '../session/drives/drives.ts';
import { type Equipment, Session } from '../session/session.ts';
import type { BootOptions } from './options.ts';

/** The options after they have been checked, and those that only our own front ends give. */
export type MachineOptions = BootOptions<string> & SupplyOptions;

function bundledDisk(memoryK: number | undefined): Uint8Array {
  if (memoryK === undefined) return systemDiskBytes();
  const disk = new D64(systemDiskBytes());
  installSystem(disk, systemImage(), memoryK);
  return disk.bytes;
}

/** `saved` are a snapshot's disks. */
export function disksFor(options: MachineOptions, saved?: StartDisks['saved']): StartDisks {
  const named = { ...options.drives };
  if (!saved?.A) named.A ??= bundledDisk(options.memory);
  return { supply: hostVolumes(options), named, saved };
}

/** Only a C64 floppy brings its own system; any other drive A is given ours. */
export function bootsOwnSystem({ drives }: Session): boolean {
  const first = drives.volume('A');
  return first !== undefined && formatOf(first.medium) === FLOPPY;
}

/** A machine at power-on, with the host's disks and ROMs. */
export function newSession(options: MachineOptions): Session {
  const equipment: Equipment = {
    roms: options.roms === undefined ? bundledRoms() : readRoms(options.roms),
    disks: disksFor(options),
  };
  const session = new Session(options, equipment);
  if (options.memory === undefined || options.drives?.A === undefined || !bootsOwnSystem(session)) return session;
  session.close();
  throw new InputError(
    '--memory sizes the bundled system, but drive A has a system disk of its own: ' +
      `leave it out, or change the disk with "c64cpm disk sys IMAGE --memory ${options.memory}"`,
  );
}
