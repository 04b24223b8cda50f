import { unpack } from '../../archive/unpack.ts';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { FileSystem } from '../../disk/file-system.ts';
import { FLOPPY, LARGE } from '../../disk/format.ts';
import { type SparseContent, SparseDisk } from '../../disk/sparse-disk.ts';
import { formatCpmDisk, installSystem, LARGEST_MEMORY_K } from '../../disk/system-disk.ts';
import { newMemberNames } from '../archive.ts';
import { sameBytes } from '../files.ts';
import { systemImage } from '../firmware.ts';
import { changedSinceSnapshot, requireNotBooted } from '../image-refusals.ts';
import type { Volume, VolumeOptions } from '../volume-types.ts';

/** A disk that holds a library's files, unpacked. A damaged one is left out. */
function contentOf(library: Uint8Array, title: string, options: VolumeOptions): SparseContent {
  const { members, faults, warnings } = unpack(library, title);
  if (members.length === 0 && faults.length > 0) throw new InputError(faults[0]);
  for (const message of [...warnings, ...faults]) options.warn(message);
  const disk = new SparseDisk(options.large ? LARGE : FLOPPY);
  formatCpmDisk(disk);
  if (options.bootable) installSystem(disk, systemImage(), options.memory ?? LARGEST_MEMORY_K);
  const files = new FileSystem(disk);
  try {
    for (const { field, bytes } of newMemberNames(options.warn).name(members, title)) files.writeField(field, bytes);
  } catch (cause) {
    if (!(cause instanceof InputError)) throw cause;
    const advice = `open it with "c64cpm unpack ${title} --to FOLDER", and give that folder as the drive`;
    throw new InputError(`${title} does not fit a drive when it is unpacked: ${advice}`, { cause });
  }
  return disk.content();
}

function holdSameFiles(a: SparseContent, b: SparseContent): boolean {
  const [first, second] = [a, b].map((content) => new FileSystem(SparseDisk.fromContent(content)));
  const [firstFiles, secondFiles] = [first.list(), second.list()];
  return (
    firstFiles.length === secondFiles.length &&
    firstFiles.every(
      (file, index) =>
        file.field === secondFiles[index].field && sameBytes(first.read(file), second.read(secondFiles[index])),
    )
  );
}

export function libraryVolume(library: Uint8Array, path: string | undefined, options: VolumeOptions): Volume {
  const title = path === undefined ? 'the disk' : printable(path);
  requireNotBooted(options, `${title} is a library (.LBR), which has no system to boot`, path);
  const { resume } = options;
  const unpacked = contentOf(library, title, options);
  if (resume && (resume.format === 'd64' || !holdSameFiles(resume, unpacked))) throw changedSinceSnapshot(title);
  const content = { ...(resume ?? unpacked), readOnly: true };
  return {
    medium: SparseDisk.fromContent(content),
    kind: path === undefined ? 'memory' : 'image',
    path,
    readOnly: true,
    hasUnsavedChanges: false,
    flush(): void {},
    refresh(): void {},
    close(): void {},
    content: () => content,
  };
}
