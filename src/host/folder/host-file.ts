import { accessSync, type BigIntStats, constants, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { RECORD_BYTES, recordsFor } from '../../disk/format.ts';
import {
  attempt,
  canAccess,
  isReadOnly,
  readHostFile,
  sameBytes,
  signatureOf,
  statusOf,
  WRITE_BITS,
} from '../files.ts';
import { type Conversion, mayBeText, toCpmFile } from '../text.ts';
import { staysWithin } from './listing.ts';

/** A file's bytes on either side. */
export interface Content {
  host: Uint8Array;
  cpm: Uint8Array;
}

/** UTF-16 shrinks to half, and other scripts' UTF-8 to about a third. */
const MOST_SHRINKING = 3;

/** One version of a folder's file. Unless only its conversion can tell its size, it is read when first needed. */
export class HostFile {
  /** From its conversion, to be said if the guest opens it. */
  readonly warnings: string[] = [];
  readOnly = false;
  /** Saved beside a file of its name that the guest must not replace. */
  isConflictCopy = false;

  constructor(
    private readonly folder: string,
    /** From the folder. */
    public path: string,
    public status: BigIntStats,
    private readonly conversion: Conversion,
    public content?: Content,
  ) {}

  /** Undefined if the file cannot fit `roomBytes`. Throws InputError if it cannot be read. */
  static examine(folder: string, path: string, conversion: Conversion, roomBytes: number): HostFile | undefined {
    const fullPath = join(folder, path);
    const status = attempt('read', fullPath, () => statSync(fullPath, { bigint: true }));
    const isText = mayBeText(path, conversion);
    if (!status.isFile() || status.size > roomBytes * (isText ? MOST_SHRINKING : 1)) return undefined;
    const file = new HostFile(folder, path, status, conversion);
    if ((Number(status.mode) & WRITE_BITS) === 0 || !canAccess(fullPath, constants.R_OK | constants.W_OK)) {
      attempt('read', fullPath, () => accessSync(fullPath, constants.R_OK));
      file.readOnly = isReadOnly(fullPath, status);
    }
    if (isText) file.content = file.read(roomBytes * MOST_SHRINKING);
    return file.cpmBytes > roomBytes ? undefined : file;
  }

  get fullPath(): string {
    return join(this.folder, this.path);
  }

  get cpmBytes(): number {
    return this.content?.cpm.length ?? recordsFor(Number(this.status.size)) * RECORD_BYTES;
  }

  get lineEnd(): string {
    const bytes = this.content?.host;
    return bytes?.[bytes.indexOf(0x0a) - 1] === 0x0d ? '\r\n' : '\n';
  }

  /** Undefined if this version was not read while the host had it. */
  load(): Content | undefined {
    if (this.content) return this.content;
    try {
      const content = this.read(Number(this.status.size));
      if (this.isCurrent()) this.content = content;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    return this.content;
  }

  /** Nothing at all has happened to the file. */
  isUntouched(): boolean {
    return signatureOf(statusOf(this.fullPath)) === signatureOf(this.status);
  }

  /** The host still has this version. New permissions, times or hard links make no other. */
  isCurrent(): boolean {
    const status = statusOf(this.fullPath);
    if (!status?.isFile() || status.size !== this.status.size || !staysWithin(this.folder, this.path)) return false;
    if (signatureOf(status) === signatureOf(this.status)) return true;
    if (!this.content) return status.ino === this.status.ino && status.mtimeNs === this.status.mtimeNs;
    try {
      return sameBytes(readHostFile(this.fullPath, Number(status.size)), this.content.host);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return status.ino === this.status.ino && status.mtimeNs === this.status.mtimeNs;
    }
  }

  /** After a change of our own. */
  restat(): void {
    this.status = statusOf(this.fullPath) ?? this.status;
  }

  private read(maxBytes: number): Content {
    const host = readHostFile(this.fullPath, maxBytes);
    return { host, cpm: toCpmFile(this.path, host, this.conversion, (message) => this.warnings.push(message)) };
  }
}
