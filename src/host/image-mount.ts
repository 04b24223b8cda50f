import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import { DiskImage, shapeOf } from '../disk/disk-image.ts';
import { describeDoubt, identify, isMarkedAsC64, refusalOf } from '../disk/identify.ts';
import { hasSystem } from '../disk/system-disk.ts';
import type { VolumeName } from '../session/drives/volume.ts';
import { sameBytes, statusOf } from './files.ts';
import { imageExtras, loadImageExtras } from './image-extras.ts';
import { decodeImage, ImageFile, isLibrary, isZip } from './image-file.ts';
import { changedSinceSnapshot } from './image-refusals.ts';
import { type Content, ImageVolume } from './image-volume.ts';
import type { Volume, VolumeContent, VolumeOptions } from './volume-types.ts';

function isPlainDisk(bytes: Uint8Array): boolean {
  return shapeOf(bytes.length) !== undefined && isMarkedAsC64(new DiskImage(bytes));
}

/** To be awaited before these are opened. Folders, and the disks that we make for a run, need nothing. */
export async function prepareImages(names: (VolumeName | undefined)[]): Promise<void> {
  const isPlain = (name: VolumeName): boolean =>
    typeof name === 'string' ? statusOf(name)?.isDirectory() === true : isPlainDisk(name);
  if (!names.every((name) => name === undefined || isPlain(name))) await loadImageExtras();
}

/** Refuses an image that is of no use in the drive. Bytes from a program may be any D64, as nothing can be lost. */
function contentOf(bytes: Uint8Array, path: string | undefined, options: VolumeOptions): Content {
  const title = path === undefined ? 'the disk' : printable(path);
  const disk = decodeImage(bytes, title);
  const plain: Content = { format: 'd64', bytes: disk.bytes, ...(isZip(bytes) && { readOnly: true }) };
  if (options.native && disk.kind !== 'D64') {
    throw new InputError(`${title} is a ${disk.kind} image, and at the READY prompt the drives take only D64 images`);
  }
  if (options.native || (path === undefined && isMarkedAsC64(disk))) return plain;
  const identity = identify(disk);
  if (typeof identity === 'string') {
    // COPY can format a blank disk.
    const isOfUse = path === undefined || (identity === 'unformatted' && !options.boots);
    if (isOfUse && disk.kind === 'D64') return plain;
    throw refusalOf(identity, title);
  }
  const { format, doubt } = identity;
  if (format === 'c64' && options.boots && path !== undefined && !hasSystem(disk)) {
    throw new InputError(
      `${title} has no system to boot: use it as drive B, or add one with "c64cpm disk sys ${title}"`,
    );
  }
  const content =
    format === 'c64' ? plain : { ...plain, c128Format: format, system: imageExtras?.systemForC128(path, options) };
  if (doubt) options.warn(`${describeDoubt(identity, title)}; the drive is write-protected`);
  return doubt ? { ...content, readOnly: true } : content;
}

/** An image or a library of the host's. */
export function openImageVolume(path: string, options: VolumeOptions): Volume {
  const file = new ImageFile(path, options.save && !options.writeProtect ? 'write' : 'read');
  try {
    return file.read((bytes) => {
      if (imageExtras && isLibrary(bytes)) return imageExtras.libraryVolume(bytes, path, options);
      const interpret = (fileBytes: Uint8Array): Content => contentOf(fileBytes, path, options);
      const content = options.resume ? resumed(options.resume, bytes, file.title) : interpret(bytes);
      return new ImageVolume(content, path, { file, options, interpret });
    });
  } catch (error) {
    file.close();
    throw error;
  }
}

/** The snapshot knows how the guest saw the disk. */
function resumed(saved: VolumeContent, bytes: Uint8Array, title: string): Content {
  const disk = decodeImage(bytes, title);
  if (saved.format !== 'd64' || !sameBytes(saved.bytes, disk.bytes)) throw changedSinceSnapshot(title);
  return {
    ...saved,
    bytes: disk.bytes,
    system: saved.system && new Uint8Array(saved.system),
    ...(isZip(bytes) && { readOnly: true }),
  };
}

/** A copy of such a file's bytes, which is never saved. */
export function imageVolumeOfBytes(bytes: Uint8Array, options: VolumeOptions): Volume {
  if (imageExtras && isLibrary(bytes)) return imageExtras.libraryVolume(bytes, undefined, options);
  return new ImageVolume(contentOf(bytes, undefined, options), undefined);
}

/** A disk in memory that holds a copy of what `Volume.content` gave. */
export function imageVolumeOfContent(content: Content): Volume {
  const { bytes, system } = content;
  return new ImageVolume(
    { ...content, bytes: new Uint8Array(bytes), system: system && new Uint8Array(system) },
    undefined,
  );
}
