import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { DiskImage } from '../../disk/disk-image.ts';
import { formatCpmDisk, installSystem, LARGEST_MEMORY_K } from '../../disk/system-disk.ts';
import { systemImage } from '../firmware.ts';
import { requireNotBooted } from '../image-refusals.ts';
import type { VolumeOptions } from '../volume-types.ts';

/** Refuses a C128 disk where it cannot work. For drive A it gives a D64 with the system that its view boots. */
export function systemForC128(path: string | undefined, options: VolumeOptions): Uint8Array | undefined {
  const title = path === undefined ? 'the disk' : printable(path);
  requireNotBooted(options, `${title} is a C128 CP/M disk, which the C64 cannot boot`, path);
  if (!options.c128) {
    const advice = options.large
      ? 'the older system in drive A cannot read: renew that with "c64cpm disk sys IMAGE"'
      : `Commodore's system cannot read: boot the bundled one, or give a folder with the files from "c64cpm disk get"`;
    throw new InputError(`${title} is a C128 CP/M disk, which ${advice}`);
  }
  if (!options.bootable) return undefined;
  const system = DiskImage.blank();
  formatCpmDisk(system);
  installSystem(system, systemImage(), options.memory ?? LARGEST_MEMORY_K);
  return system.bytes;
}
