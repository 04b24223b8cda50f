import { chmodSync, mkdirSync, unlinkSync, utimesSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { type CpmFile, fileKey } from '../../disk/directory.ts';
import { FileSystem } from '../../disk/file-system.ts';
import { fieldMatches, hostNameOf } from '../../disk/names.ts';
import {
  attempt,
  linkTarget,
  PERMISSION_BITS,
  readHostFile,
  StagedFile,
  sameBytes,
  signatureOf,
  statusOf,
  WRITE_BITS,
} from '../files.ts';
import { toHostFile } from '../text.ts';
import { JOB_FIELD, staysWithin, userFolder } from './listing.ts';
import { isUnchanged, type Mirror, type Pairing } from './mirror.ts';

const OWNER_WRITE_BIT = 0o200;

/** What is to become a host file. All are prepared before any is written, as one's source may be another's target. */
interface Change {
  file: CpmFile;
  content: Uint8Array;
  /** The host file that the guest has merely renamed. */
  source?: { pairing: Pairing; bytes: Uint8Array; mode: number; modifiedSeconds: number };
}

/** Carries the guest's changes from a folder's disk to the folder. */
export class WriteBack {
  private readonly errors: unknown[] = [];

  constructor(private readonly mirror: Mirror) {}

  /** Files that fit a field of `unfinished` stay as they are on the host. One failure does not stop the rest. */
  save(unfinished: readonly string[]): void {
    const { disk, pairings } = this.mirror;
    const isHeld = (field: string): boolean =>
      field === JOB_FIELD || unfinished.some((each) => fieldMatches(each, field));
    const all = new FileSystem(disk).list();
    const files = all.filter(({ field }) => !isHeld(field));
    const changes = files.flatMap((file) => this.guarded(() => this.prepare(file)) ?? []);
    for (const change of changes) this.guarded(() => this.write(change));
    for (const file of files) this.guarded(() => this.passOnAttribute(file));
    // A renamed file must have arrived before its old name goes.
    const present = new Set(all.map(fileKey));
    for (const [key, pairing] of this.errors.length === 0 ? pairings : []) {
      if (!present.has(key) && !isHeld(key.slice(key.indexOf(':') + 1))) this.guarded(() => this.erase(key, pairing));
    }
    if (this.errors.length > 0) throw this.errors.splice(0)[0];
  }

  private guarded<Result>(action: () => Result): Result | undefined {
    try {
      return action();
    } catch (error) {
      this.errors.push(error);
      return undefined;
    }
  }

  private pathOf({ path }: Pairing): string {
    return join(this.mirror.folder, path);
  }

  private isCurrent(pairing: Pairing): boolean {
    const isSame = signatureOf(statusOf(this.pathOf(pairing))) === pairing.signature;
    return isSame && staysWithin(this.mirror.folder, pairing.path);
  }

  private prepare(file: CpmFile): Change | undefined {
    const { disk, pairings } = this.mirror;
    if (isUnchanged(this.mirror, file, pairings.get(fileKey(file)))) return undefined;
    const content = new FileSystem(disk).read(file);
    const layout = disk.layoutOf(file);
    const mayBeRenamed = file.bytes > 0 && !disk.wasWritten(file);
    const pairing = mayBeRenamed ? [...pairings.values()].find((each) => each.layout === layout) : undefined;
    const status = pairing?.original && this.isCurrent(pairing) && statusOf(this.pathOf(pairing));
    if (!status || !sameBytes(content, pairing.content)) return { file, content };
    const bytes = readHostFile(this.pathOf(pairing), Number(status.size));
    const modifiedSeconds = Number(status.mtimeNs / 1000n) / 1e6;
    return { file, content, source: { pairing, bytes, mode: Number(status.mode), modifiedSeconds } };
  }

  private write({ file, content, source }: Change): void {
    const { folder, disk, pairings, unseen, options } = this.mirror;
    const key = fileKey(file);
    const old = pairings.get(key);
    const isCurrent = old !== undefined && this.isCurrent(old);
    const lineEnd = (source?.pairing ?? old)?.lineEnd ?? '\n';
    let path = join(folder, old?.path ?? unseen.get(key)?.path ?? join(userFolder(file.user), hostNameOf(file.field)));
    const isRewrittenAlike = isCurrent && !source && sameBytes(content, old.content);
    attempt('write', path, () => {
      // The bytes stay as their user saved them, but make must see that the file was built.
      if (isRewrittenAlike) return utimesSync(path, new Date(), new Date());
      if (file.user !== 0) this.makeUserFolder(dirname(path));
      const bytes = source?.bytes ?? toHostFile(file.name, content, options.conversion, lineEnd);
      const staged = new StagedFile(isCurrent ? linkTarget(path) : path, bytes, source);
      if (isCurrent) return staged.replace();
      if (staged.create()) return;
      const cause = old ? 'has changed on the host' : 'is on the host, where CP/M could not see it';
      const copy = staged.createBeside(path);
      options.warn(`${printable(path)} ${cause}, so both are kept: CP/M's file is saved as ${printable(copy)}`);
      path = copy;
    });
    const status = statusOf(path);
    pairings.set(key, {
      path: relative(folder, path),
      signature: signatureOf(status),
      layout: disk.layoutOf(file),
      content,
      readOnly: (Number(status?.mode) & WRITE_BITS) === 0,
      lineEnd,
      original: source !== undefined || (isRewrittenAlike && old.original),
    });
    disk.markSaved(file);
  }

  private makeUserFolder(path: string): void {
    if (!statusOf(path, 'keep')) mkdirSync(path, { recursive: true });
    if (!statusOf(path, 'keep')?.isDirectory()) {
      throw new InputError(`cannot write to ${printable(path)}: a user area needs a folder of that name`);
    }
  }

  private passOnAttribute(file: CpmFile): void {
    const pairing = this.mirror.pairings.get(fileKey(file));
    if (!pairing || pairing.readOnly === file.readOnly) return;
    pairing.readOnly = file.readOnly;
    if (!this.isCurrent(pairing)) return;
    const path = this.pathOf(pairing);
    const mode = Number(statusOf(path)?.mode) & PERMISSION_BITS;
    attempt('change', path, () => chmodSync(path, file.readOnly ? mode & ~WRITE_BITS : mode | OWNER_WRITE_BIT));
    pairing.signature = signatureOf(statusOf(path));
  }

  private erase(key: string, pairing: Pairing): void {
    const path = this.pathOf(pairing);
    if (this.isCurrent(pairing)) attempt('erase', path, () => unlinkSync(path));
    else if (statusOf(path))
      this.mirror.options.warn(`${printable(path)} has changed on the host, so it is not erased`);
    this.mirror.pairings.delete(key);
  }
}
