import { type BigIntStats, mkdirSync, renameSync, statSync, unlinkSync, utimesSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { type CpmFile, fileKey } from '../../disk/directory.ts';
import { FileSystem } from '../../disk/file-system.ts';
import { hostNameOf, splitField } from '../../disk/names.ts';
import {
  attempt,
  conflictPath,
  isSameFile,
  linkTarget,
  StagedFile,
  sameBytes,
  statusOf,
  WRITE_BITS,
} from '../files.ts';
import { toHostFile } from '../text.ts';
import { type Content, HostFile } from './host-file.ts';
import { userFolder } from './listing.ts';
import type { Mirror, Pairing } from './mirror.ts';

/** What a new file takes over from the one that had its name. */
interface Style {
  path: string;
  status: BigIntStats;
  lineEnd: string;
  content: Content | undefined;
}

/** One file on its way to the host. */
export interface Save {
  file: CpmFile;
  /** Its pairing at the last save, under whatever name. */
  source: Pairing | undefined;
  /** The source's host file is renamed. */
  moves: boolean;
  /** From the folder. */
  path: string;
  /** Undefined for a file that is only renamed. */
  content: Content | undefined;
  /** Undefined if the host file has the right bytes. */
  staged: StagedFile | undefined;
  state: 'staged' | 'waiting' | 'done';
  /** Once it is done. */
  pairing?: Pairing;
}

/** Puts single files into the folder, each in two steps. */
export class FileSaver {
  /** The files that the guest has written in place, by `fileKey`. */
  readonly recordFiles = new Set<string>();
  /** By `fileKey`, of files that have left the host. A save between their going and the new one's coming changes nothing. */
  private readonly formerStyles = new Map<string, Style>();

  constructor(private readonly mirror: Mirror) {}

  /** Writes what is new under a hidden name. */
  stage(file: CpmFile, source: Pairing | undefined, living: Set<Pairing>): Save {
    const { mirror } = this;
    const key = fileKey(file);
    const isRenamed = source !== undefined && source.field !== file.field;
    // If the host has changed a file that was never read, its new content is all there is.
    const moves = isRenamed && !source.provisional && (source.host.isCurrent() || !source.host.content);
    const old = mirror.pairings.get(key);
    const style = moves ? this.styleOf(source) : this.styleOfName(key, old);
    const path = old?.host.path ?? mirror.listing.pathOf(key) ?? this.formerStyles.get(key)?.path ?? this.newPath(file);
    const save: Save = { file, source, moves, path, content: undefined, staged: undefined, state: 'staged' };
    const isIntact = source?.layout === mirror.disk.layoutOf(file) && !mirror.disk.wasWritten(file);
    if (moves && isIntact && source.original) return save;

    const cpm = new FileSystem(mirror.disk).read(file);
    const writtenAs = this.recordFiles.has(key) ? 'records' : 'stream';
    const form = { lineEnd: style?.lineEnd, writtenAs, warn: (message: string) => mirror.warnOnce(message) } as const;
    // The bytes stay as their user saved them if the guest writes the same again.
    const same = !moves && style?.content && sameBytes(cpm, style.content.cpm) ? style.content.host : undefined;
    save.content = { cpm, host: same ?? toHostFile(file.name, cpm, mirror.options.conversion, form) };
    const present = moves ? source.host : old?.host;
    const mayStay = moves || old === source || (old !== undefined && !living.has(old));
    if (mayStay && present?.content && sameBytes(present.content.host, save.content.host) && present.isCurrent())
      return save;

    const fullPath = join(mirror.folder, path);
    const { host } = save.content;
    save.staged = attempt('write', fullPath, () => {
      if (file.user !== 0) this.makeUserFolder(dirname(fullPath));
      return new StagedFile(fullPath, host, { like: style?.status });
    });
    return save;
  }

  /** Whether a save only adds a file to the folder. */
  isHarmless({ moves, path }: Save): boolean {
    return !moves && !statusOf(join(this.mirror.folder, path), 'keep');
  }

  /** `living` are the pairings whose files are still on the disk, and so must not be replaced by another's. */
  commit(save: Save, saves: Save[], living: Set<Pairing>): void {
    if (save.state !== 'staged') return;
    save.state = 'waiting';
    const { mirror } = this;
    const { file, source } = save;
    let occupant = mirror.pairingAt(save.path);
    if (occupant && occupant !== source && (living.has(occupant) || saves.some((each) => each.pairing === occupant))) {
      this.vacate(occupant, save, saves, living);
      occupant = mirror.pairingAt(save.path);
    }
    const fullPath = join(mirror.folder, save.path);
    const mayReplace = occupant?.host.isCurrent() === true;
    if (occupant && mayReplace && occupant !== source) this.remember(occupant);
    const path = attempt('write', fullPath, () => this.put(save, occupant, fullPath, mayReplace));
    if (path !== fullPath) {
      const cause = occupant ? 'has changed on the host' : 'is on the host, where CP/M could not see it';
      mirror.options.warn(
        `${printable(fullPath)} ${cause}, so both are kept: CP/M's file is saved as ${printable(path)}`,
      );
    }
    if (occupant) mirror.unpair(occupant);
    if (source) living.delete(source);
    if (source && save.moves) mirror.unpair(source);
    this.pairAnew(save, path, path !== fullPath || (occupant?.host.isConflictCopy ?? false));
    mirror.disk.markSaved(file);
    save.state = 'done';
  }

  /** Clears away what a failed save has left. If there will be no other, its content is kept under another name. */
  abandon({ state, staged, path }: Save, isLast: boolean): void {
    if (state === 'done' || !staged) return;
    try {
      if (!isLast || state !== 'staged') return;
      const fullPath = join(this.mirror.folder, path);
      const copy = staged.createBeside(fullPath);
      this.mirror.options.warn(printable(`as a save has failed, ${fullPath} stays: CP/M's file is saved as ${copy}`));
    } finally {
      staged.discard();
    }
  }

  /** Call it before a pairing's host file leaves its name. */
  remember(pairing: Pairing): void {
    if (!pairing.provisional) this.formerStyles.set(fileKey(pairing), this.styleOf(pairing));
  }

  private styleOf({ host }: Pairing): Style {
    // The content is loaded in any case, as the disk must still serve it once the host file is gone.
    const content = host.load();
    return { path: host.path, status: statusOf(host.fullPath) ?? host.status, lineEnd: host.lineEnd, content };
  }

  private styleOfName(key: string, old: Pairing | undefined): Style | undefined {
    return old && !old.provisional ? this.styleOf(old) : this.formerStyles.get(key);
  }

  private newPath({ user, field }: CpmFile): string {
    const name = hostNameOf(field);
    const stem = splitField(field)[0].toLowerCase();
    // A folder that has aux.c is not on Windows, and its makefile expects aux.rel.
    const hasBareStem = (): boolean =>
      [...this.mirror.pairings.values()].some(({ host }) => basename(host.path).split('.')[0].toLowerCase() === stem);
    const isBare = name.startsWith('%') && /^\w+$/.test(stem) && hasBareStem();
    return join(userFolder(user), isBare ? name.replace(/^[^.]*/, stem) : name);
  }

  private makeUserFolder(path: string): void {
    if (!statusOf(path, 'keep')) mkdirSync(path, { recursive: true });
    if (!statusOf(path, 'keep')?.isDirectory()) {
      throw new InputError(`cannot write to ${printable(path)}: a user area needs a folder of that name`);
    }
  }

  /** Gets a living file out of the way of `save`. */
  private vacate(occupant: Pairing, save: Save, saves: Save[], living: Set<Pairing>): void {
    const leaving = saves.find(({ source, file }) => source === occupant && file.field !== occupant.field);
    if (leaving?.state === 'staged') this.commit(leaving, saves, living);
    else if (leaving) {
      // The names go round in a circle.
      this.remember(occupant);
      this.move(occupant, this.freePath(occupant.host.fullPath));
      this.mirror.rekey(occupant, `${occupant.field} aside ${occupant.identity}`);
    } else {
      // Two names differ only in case, so one is spelled out.
      const spelled = ({ user, field }: CpmFile | Pairing): string =>
        join(userFolder(user), hostNameOf(field, 'exact'));
      if (/[a-z]/.test(save.file.field)) save.path = spelled(save.file);
      else this.move(occupant, this.freePath(join(this.mirror.folder, spelled(occupant))));
      for (const each of saves) if (each.source === occupant) each.path = occupant.host.path;
    }
  }

  private freePath(wanted: string): string {
    let path = wanted;
    for (let number = 1; statusOf(path, 'keep'); number++) path = conflictPath(wanted, number);
    return path;
  }

  private move({ host, user }: Pairing, fullPath: string): void {
    const { listing, folder } = this.mirror;
    const wasCurrent = host.isCurrent();
    const [from, to] = [host.fullPath, fullPath].map((path) => statusOf(path, 'keep'));
    // Renaming a file onto another hard link of its own does nothing.
    const isTwin = isSameFile(from, to) && fullPath.toLowerCase() !== host.fullPath.toLowerCase();
    attempt('rename', host.fullPath, () => (isTwin ? unlinkSync(host.fullPath) : renameSync(host.fullPath, fullPath)));
    listing.remove(host.path, user);
    host.path = relative(folder, fullPath);
    if (wasCurrent) host.restat();
  }

  /** Returns where the file has gone, which is beside `fullPath` if another is there. */
  private put(
    { file, source, moves, staged }: Save,
    occupant: Pairing | undefined,
    fullPath: string,
    mayReplace: boolean,
  ): string {
    if (source && moves) {
      const path = mayReplace ? fullPath : this.freePath(fullPath);
      this.remember(source);
      this.move(source, path);
      // From here on a failure leaves a renamed file that has yet to be written.
      if (occupant && occupant !== source) this.mirror.unpair(occupant);
      this.mirror.rekey(source, file.field);
      staged?.replace(linkTarget(path));
      return path;
    }
    // Make must see that the file was built, even if its bytes are the same.
    if (!staged) utimesSync(fullPath, new Date(), new Date());
    else if (mayReplace) staged.replace(linkTarget(fullPath));
    else if (!staged.create(fullPath)) return staged.createBeside(fullPath);
    return fullPath;
  }

  private pairAnew(save: Save, fullPath: string, isConflictCopy: boolean): void {
    const { mirror } = this;
    const { file, source, moves, content } = save;
    const path = relative(mirror.folder, fullPath);
    const status = content && attempt('read', fullPath, () => statSync(fullPath, { bigint: true }));
    const host = status ? new HostFile(mirror.folder, path, status, mirror.options.conversion, content) : source?.host;
    if (!host) return;
    host.isConflictCopy = isConflictCopy;
    save.pairing = mirror.pair(file, host, {
      readOnly: status ? (Number(status.mode) & WRITE_BITS) === 0 : source?.readOnly,
      original: !content || (!save.staged && source?.original === true),
      provisional: !moves && (source?.provisional ?? true),
    });
  }
}
