import { realpathSync } from 'node:fs';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { FLOPPY, LARGE } from '../../disk/format.ts';
import { formatCpmDisk, installSystem, LARGEST_MEMORY_K } from '../../disk/system-disk.ts';
import { NOTHING_UNFINISHED } from '../../session/drives/volume.ts';
import { attempt } from '../files.ts';
import { systemImage } from '../firmware.ts';
import type { Unfinished, Volume, VolumeContent, VolumeOptions } from '../volume-types.ts';
import { FolderDisk } from './folder-disk.ts';
import { FolderDrive } from './folder-drive.ts';
import { Mirror } from './mirror.ts';

/** A host folder in a drive. It takes no lock, as `make -j` runs many machines in one folder. */
export class FolderVolume implements Volume {
  readonly kind = 'folder';
  readonly medium: FolderDisk;
  readonly files: FolderDrive;

  constructor(
    readonly path: string,
    options: VolumeOptions,
  ) {
    const { large, bootable, resume } = options;
    if (resume?.format === 'd64')
      throw new InputError(`${printable(path)} is a folder, but the snapshot has an image there`);
    const disk = new FolderDisk((resume ? resume.format === 'large' : large || bootable) ? LARGE : FLOPPY);
    const folder = attempt('read', path, () => realpathSync.native(path));
    this.medium = disk;
    this.files = new FolderDrive(new Mirror(folder, disk, options));
    disk.asHost(() => {
      if (resume) return disk.load(resume);
      formatCpmDisk(disk);
      if (bootable) installSystem(disk, systemImage(), options.memory ?? LARGEST_MEMORY_K);
      this.files.takeIn();
    });
  }

  get hasUnsavedChanges(): boolean {
    return this.files.hasUnsavedChanges;
  }

  flush(unfinished: Unfinished = NOTHING_UNFINISHED): void {
    if (!unfinished.changingDirectory) this.files.save(unfinished);
  }

  refresh(): void {
    this.files.warmBooting();
  }

  close(unfinished: Unfinished = NOTHING_UNFINISHED): void {
    this.files.close(unfinished);
  }

  content(): VolumeContent {
    this.files.prepareSnapshot();
    return this.medium.content();
  }
}
