import { InputError } from '../../common/errors.ts';
import { D64 } from '../../disk/d64.ts';
import { formatCpmDisk, installSystem, LARGEST_MEMORY_K } from '../../disk/system-disk.ts';
import { systemDiskBytes, systemImage } from '../../host/firmware.ts';
import { ImageFile } from '../../host/image-file.ts';
import { say } from '../stdio.ts';
import { editImage } from './image.ts';

interface CreateOptions {
  system?: boolean;
  memory?: number;
  force?: boolean;
}

export function createImage(path: string, { system, memory, force }: CreateOptions): void {
  if (memory !== undefined && !system) throw new InputError('--memory needs --system');
  const disk = system ? new D64(systemDiskBytes()) : D64.blank();
  if (system) installSystem(disk, systemImage(), memory ?? LARGEST_MEMORY_K);
  else formatCpmDisk(disk);
  const file = new ImageFile(path, 'write');
  try {
    if (file.exists && !force) throw new InputError(`${file.title} exists: use --force to replace it`);
    file.save(disk, say);
  } finally {
    file.close();
  }
}

export function addSystem(path: string, { memory = LARGEST_MEMORY_K }: CreateOptions): void {
  editImage(path, (_files, disk) => installSystem(disk, systemImage(), memory));
}
