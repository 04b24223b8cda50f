import { realpathSync } from 'node:fs';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { FLOPPY, LARGE } from '../../disk/format.ts';
import { formatCpmDisk, installSystem, LARGEST_MEMORY_K } from '../../disk/system-disk.ts';
import { attempt } from '../files.ts';
import { systemImage } from '../firmware.ts';
import type { Unfinished, Volume, VolumeContent, VolumeOptions } from '../volume-types.ts';
import { adoptFiles } from './adoption.ts';
import { FolderDisk } from './folder-disk.ts';
import { Intake } from './intake.ts';
import type { Mirror } from './mirror.ts';
import { WriteBack } from './write-back.ts';

/** A host folder in a drive. It takes no lock, as `make -j` runs many machines in one folder. */
export class FolderVolume implements Volume {
  readonly kind = 'folder';
  readonly medium: FolderDisk;
  private readonly intake: Intake;
  private readonly writeBack: WriteBack;
  private savedWrites: number;
  /** The unfinished files that the last save passed over. */
  private held = '';

  constructor(
    readonly path: string,
    private readonly options: VolumeOptions,
  ) {
    const { large, bootable, resume } = options;
    if (resume?.format === 'd64')
      throw new InputError(`${printable(path)} is a folder, but the snapshot has an image there`);
    const disk = new FolderDisk((resume ? resume.format === 'large' : large || bootable) ? LARGE : FLOPPY);
    const folder = attempt('read', path, () => realpathSync(path));
    const mirror: Mirror = { folder, disk, options, pairings: new Map(), unseen: new Map() };
    this.medium = disk;
    this.intake = new Intake(mirror);
    this.writeBack = new WriteBack(mirror);
    if (resume) {
      disk.load(resume);
      adoptFiles(mirror);
    } else {
      formatCpmDisk(disk);
      if (bootable) installSystem(disk, systemImage(), options.memory ?? LARGEST_MEMORY_K);
      this.intake.update();
    }
    this.savedWrites = disk.writes;
  }

  get hasUnsavedChanges(): boolean {
    return this.medium.writes !== this.savedWrites;
  }

  flush({ fields = [], changingDirectory = false }: Partial<Unfinished> = {}): void {
    const held = fields.join();
    if (!this.options.save || changingDirectory || (!this.hasUnsavedChanges && held === this.held)) return;
    this.medium.unobserved(() => this.writeBack.save(fields));
    this.savedWrites = this.medium.writes;
    this.held = held;
  }

  refresh(): void {
    this.flush();
    // A single program has no use for edits, and a second look at a huge folder would double its time.
    if (this.options.quiet) return;
    this.medium.onDirectoryRead = () => {
      this.medium.onDirectoryRead = () => {};
      this.flush();
      this.takeIn(() => this.intake.update());
    };
  }

  fileNamed(user: number, field: string): void {
    if (this.options.quiet && this.medium.format === LARGE) this.takeIn(() => this.intake.demand(user, field));
  }

  close(unfinished?: Unfinished): void {
    this.flush(unfinished);
  }

  content(): VolumeContent {
    return this.medium.content();
  }

  private takeIn(work: () => void): void {
    const { writes } = this.medium;
    this.medium.unobserved(work);
    this.savedWrites += this.medium.writes - writes;
  }
}
