import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import type { CpmFile } from '../../disk/directory.ts';
import type { DiskImage } from '../../disk/disk-image.ts';
import { FileSystem } from '../../disk/file-system.ts';
import { describeBadPlace } from '../../disk/format.ts';
import { describeDoubt, formatsFor, type Identity, identify, refusalOf } from '../../disk/identify.ts';
import { blockFormatOf, type FormatName } from '../../disk/image-formats.ts';
import { sameBytes } from '../../host/files.ts';
import { decodeImage, ImageFile } from '../../host/image-file.ts';
import { say } from '../stdio.ts';

export interface ImageOptions {
  format?: FormatName;
  salvage?: boolean;
}

export interface DiskOptions extends ImageOptions {
  user?: number;
  force?: boolean;
  json?: boolean;
}

export interface OpenImage {
  title: string;
  disk: DiskImage;
  format: FormatName;
  files: FileSystem;
}

function identityOf(disk: DiskImage, title: string, format: FormatName | undefined): Identity {
  const possible = formatsFor(disk);
  if (format && !possible.includes(format)) {
    throw new InputError(`${title} is a ${disk.kind} image, whose format is ${possible.join(' or ')}, not ${format}`);
  }
  const identity = format ? { format } : identify(disk);
  if (typeof identity === 'string') throw refusalOf(identity, title);
  return identity;
}

function open(file: ImageFile, options: ImageOptions, inDoubt: (message: string) => void): OpenImage {
  const { title } = file;
  const disk = file.read((bytes) => decodeImage(bytes, title));
  const identity = identityOf(disk, title, options.format);
  if (identity.doubt) inDoubt(describeDoubt(identity, title));
  const files = new FileSystem(disk, { format: blockFormatOf(identity.format), salvage: options.salvage });
  return { title, disk, format: identity.format, files };
}

export function readImage(path: string, options: ImageOptions): OpenImage {
  return open(new ImageFile(path, 'read'), options, (doubt) => say(`${doubt}; --format decides`));
}

/** For the commands that take `--salvage`. Gives one line for each sector of the directory that it reads around. */
export function directoryDamage({ title, disk, files }: OpenImage): string[] {
  try {
    const { badPlaces } = files.directory();
    return badPlaces.map(
      (place) => `${title}: files may be missing, as in the directory ${describeBadPlace(disk, place)}`,
    );
  } catch (cause) {
    if (!(cause instanceof InputError)) throw cause;
    throw new InputError(`${title}: ${cause.message}; --salvage reads around it`, { cause });
  }
}

/** The image is saved only if all of `edit` succeeds and has changed it. */
export function editImage(path: string, options: ImageOptions, edit: (image: OpenImage) => void): void {
  const file = new ImageFile(path, 'write briefly');
  try {
    const image = open(file, options, (doubt) => {
      throw new InputError(`${doubt}; nothing is written to it unless --format decides`);
    });
    const before = image.disk.bytes.slice();
    edit(image);
    if (!sameBytes(before, image.disk.bytes)) file.save(image.disk.bytes, say);
  } finally {
    file.close();
  }
}

export function requireWritable({ name, readOnly }: CpmFile, { force }: DiskOptions): void {
  if (readOnly && !force) throw new InputError(`${printable(name)} is read-only: use --force, or attrib -ro`);
}

/** Makes way for a new file of this name, if the user allows it. */
export function clearName(files: FileSystem, field: string, { user = 0, force }: DiskOptions): void {
  const old = files.list(user).find((file) => file.field === field);
  if (!old) return;
  if (!force) throw new InputError(`${printable(old.name)} exists on the image: use --force to replace it`);
  files.remove(old);
}
