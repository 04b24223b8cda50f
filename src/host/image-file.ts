import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import { DiskImage, shapeOf } from '../disk/disk-image.ts';
import {
  attempt,
  errorCode,
  isReadOnly,
  linkTarget,
  readHostFile,
  requireReplaceable,
  StagedFile,
  sameBytes,
  signatureOf,
  statusOf,
} from './files.ts';
import { imageExtras } from './image-extras.ts';
import { Lock } from './lock.ts';

const MAX_IMAGE_BYTES = 1 << 20;
/** For an archive, which may hold more than the image. */
const MAX_FILE_BYTES = 16 << 20;

/** Loaded on demand, as most runs never need it. */
function zlib(): typeof import('node:zlib') {
  return process.getBuiltinModule('node:zlib');
}

function isGzipped(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b && bytes[2] === 8;
}

function unpack(bytes: Uint8Array, title: string): Uint8Array {
  try {
    return new Uint8Array(zlib().gunzipSync(bytes, { maxOutputLength: MAX_IMAGE_BYTES }));
  } catch (cause) {
    const fault =
      errorCode(cause) === 'ERR_BUFFER_TOO_LARGE'
        ? 'unpacks to more than 1 MB, which is too large for a disk image'
        : 'is cut off or damaged';
    throw new InputError(`${title} is a gzip archive that ${fault}`, { cause });
  }
}

export function isZip(bytes: Uint8Array): boolean {
  return imageExtras?.archiveKindOf(bytes) === 'zip';
}

export function isLibrary(bytes: Uint8Array): boolean {
  return imageExtras?.archiveKindOf(bytes) === 'library';
}

/** The image in a file's bytes, which may be gzipped or zipped. The disk has bytes of its own. */
export function decodeImage(bytes: Uint8Array, title: string): DiskImage {
  if (imageExtras && isZip(bytes)) return new DiskImage(imageExtras.imageInZip(bytes, title));
  const content = isGzipped(bytes) ? unpack(bytes, title) : new Uint8Array(bytes);
  if (shapeOf(content.length) && !isLibrary(content)) return new DiskImage(content);
  throw new InputError(imageExtras?.whyNoImage(content, title) ?? `${title} is not a disk image`);
}

/** An image's file on the host: locked while it may be written, and never overwritten after someone else changed it. */
export class ImageFile {
  readonly title: string;
  private target: string;
  private readonly lock: Lock | undefined;
  private gzipped: boolean;
  /** The file as last read or written; undefined if there was none. */
  private known: Uint8Array | undefined;
  private signature = '';

  constructor(
    private path: string,
    access: 'read' | 'write' | 'write briefly',
  ) {
    this.title = printable(path);
    this.target = attempt('read', path, () => linkTarget(path));
    this.gzipped = /\.gz$/i.test(path);
    const status = statusOf(path);
    const mayWrite = access !== 'read' && (!status || (status.isFile() && !isReadOnly(path, status)));
    this.lock = mayWrite ? Lock.take(this.target, this.title, access === 'write' ? 'session' : 'brief') : undefined;
  }

  get exists(): boolean {
    return statusOf(this.target) !== undefined;
  }

  /** A cheap test, which may also say yes for a file that was only touched. */
  get seemsChanged(): boolean {
    return signatureOf(statusOf(this.target)) !== this.signature;
  }

  /** Unless `take` accepts the file's bytes, they count as someone else's, which no save may replace. */
  read<Result>(take: (bytes: Uint8Array) => Result): Result {
    this.signature = signatureOf(statusOf(this.path));
    const bytes = readHostFile(this.path, MAX_FILE_BYTES);
    // An archive is never written, so others may use it too.
    if (!this.known && (isZip(bytes) || isLibrary(bytes))) this.close();
    const result = take(bytes);
    this.known = bytes;
    this.gzipped = isGzipped(bytes);
    return result;
  }

  /** If the file has changed since it was read, this and later saves go to a copy beside it. */
  save(image: Uint8Array, warn: (message: string) => void): void {
    if (this.known && isZip(this.known)) {
      throw new InputError(`cannot write ${this.title}: an image in a ZIP archive is read-only; unzip it first`);
    }
    const conflicts = this.known !== undefined && this.exists && !this.holds(this.known);
    if (!conflicts) requireReplaceable(this.path);
    if (statusOf(this.path)?.isFile() === false) {
      throw new InputError(`cannot write ${this.title}: it is not an ordinary file`);
    }
    const bytes = new Uint8Array(this.gzipped ? zlib().gzipSync(image) : image);
    attempt('write', this.path, () => {
      const folder = this.lock && statusOf(this.lock.folder) ? this.lock.folder : undefined;
      const staged = new StagedFile(this.target, bytes, { folder });
      if (!conflicts) return staged.replace();
      const original = printable(this.path);
      this.path = this.target = staged.createBeside(this.target);
      warn(`${original} has changed on the host, so both are kept: CP/M's disk is saved as ${printable(this.path)}`);
    });
    this.known = bytes;
    this.signature = signatureOf(statusOf(this.target));
  }

  close(): void {
    this.lock?.release();
  }

  private holds(bytes: Uint8Array): boolean {
    if (statusOf(this.target)?.size !== BigInt(bytes.length)) return false;
    return sameBytes(readHostFile(this.target, MAX_FILE_BYTES), bytes);
  }
}
