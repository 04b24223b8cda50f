import { InputError } from '../../common/errors.ts';
import { D64 } from '../../disk/d64.ts';
import { FileSystem } from '../../disk/file-system.ts';
import { blockFormatOf, type FormatName, IMAGE_FORMATS } from '../../disk/image-formats.ts';
import { newC128Disk } from '../../disk/new-c128-disk.ts';
import { formatCpmDisk, installSystem, LARGEST_MEMORY_K } from '../../disk/system-disk.ts';
import { EXTRA_PROGRAM_NAMES, extraProgram, systemDiskBytes, systemImage } from '../../host/firmware.ts';
import { ImageFile } from '../../host/image-file.ts';
import { say } from '../stdio.ts';
import { editImage } from './image.ts';

interface CreateOptions {
  system?: boolean;
  extras?: boolean;
  memory?: number;
  force?: boolean;
  format?: FormatName;
}

function formatForName(path: string): FormatName {
  if (/\.d71(\.gz)?$/i.test(path)) return '1571';
  return /\.d81(\.gz)?$/i.test(path) ? '1581' : 'c64';
}

function requireBootable(format: FormatName): void {
  if (format === 'c64') return;
  const advice = 'make a system disk with "c64cpm disk new NAME.d64 --system", and use the other as drive B';
  throw new InputError(`the C64 cannot boot a ${IMAGE_FORMATS[format].title} disk: ${advice}`);
}

function newC64Disk({ system, memory = LARGEST_MEMORY_K }: CreateOptions): D64 {
  const disk = system ? new D64(systemDiskBytes()) : D64.blank();
  if (system) installSystem(disk, systemImage(), memory);
  else formatCpmDisk(disk);
  return disk;
}

export function createImage(path: string, options: CreateOptions): void {
  const { system, memory, force, format = system ? 'c64' : formatForName(path) } = options;
  if (memory !== undefined && !system) throw new InputError('--memory needs --system');
  if (system) requireBootable(format);
  const disk = format === 'c64' ? newC64Disk(options) : newC128Disk(format);
  const files = new FileSystem(disk, { format: blockFormatOf(format) });
  if (options.extras) for (const name of EXTRA_PROGRAM_NAMES) files.write(name, extraProgram(name));
  const file = new ImageFile(path, 'write briefly');
  try {
    if (file.exists && !force) throw new InputError(`${file.title} exists: use --force to replace it`);
    file.save(disk.bytes, say);
  } finally {
    file.close();
  }
}

export function addSystem(path: string, options: CreateOptions): void {
  editImage(path, options, ({ disk, format }) => {
    requireBootable(format);
    installSystem(disk, systemImage(), options.memory ?? LARGEST_MEMORY_K);
  });
}
