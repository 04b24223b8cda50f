import { basename, join } from 'node:path';
import { printable } from '../../common/text.ts';
import { type CpmFile, fileKey } from '../../disk/directory.ts';
import { fieldMatches, nameOf, splitField } from '../../disk/names.ts';
import type { Omissions } from '../../session/drives/folder-files.ts';
import type { FilePattern } from '../../session/drives/volume.ts';
import { statusOf } from '../files.ts';
import { reserveOf } from './intake.ts';
import type { ListedFile } from './listing.ts';
import type { Candidate, Mirror, Space } from './mirror.ts';
import { omissionText, reportHidden } from './omissions.ts';
import { type DiskChange, holds, sum, type Usage } from './space.ts';

/** Does `work` on the disk. Undefined if the disk cannot be changed now. */
export type ChangeDisk = <Result>(work: (change: DiskChange) => Result) => Result | undefined;

const NO_SPACE: Space = { slots: 0, blocks: 0 };
const PROGRAM_TYPES = ['COM', 'OVR', 'OVL', 'MSG'];

export function fitsPattern(pattern: FilePattern, file: { user: number; field: string }): boolean {
  return file.user === (pattern.user ?? file.user) && fieldMatches(pattern.field, file.field);
}

/** Brings the files that the guest names onto the disk, just before the BDOS looks for them. */
export class Demand {
  /** The wildcards that this command has used, and how many files had been displaced by then. */
  private readonly served = new Map<string, number>();

  /** Why files cannot be had at all, by their paths. */
  private readonly faults = new Map<string, string>();

  constructor(
    private readonly mirror: Mirror,
    private readonly usage: Usage,
    private readonly changeDisk: ChangeDisk,
  ) {}

  /** False if neither the disk's nor the folder's files are known to have one of this name. */
  bringFile(user: number, field: string, toRead: boolean): boolean {
    const { mirror } = this;
    const key = fileKey({ user, field });
    const host = mirror.pairings.get(key)?.host;
    if (host && (!toRead || host.load())) return true;
    // A file that the host has changed before it was read is entered anew.
    if (host) this.evictIf((file) => fileKey(file) === key);
    const listed = mirror.listing.files.get(key) ?? this.listedInOtherCase(user, field);
    if (!listed) {
      reportHidden(mirror, user, field);
      return mirror.listing.pathOf(key) !== undefined;
    }
    const hasRoom = this.changeDisk((change) => {
      if (change.files.some((file) => fileKey(file) === key)) return true;
      const twin = change.files.find((file) => mirror.pairings.get(fileKey(file))?.host.path === listed.path);
      if (twin?.field.toUpperCase() === field.toUpperCase() && mirror.intactPairing(twin)?.original) {
        if (change.isSpare(twin)) change.evict(twin);
      }
      const candidates = this.candidates(mirror.absent([listed], change.files));
      return this.enter(change, candidates, () => false);
    });
    if (!hasRoom) mirror.warnOnce(omissionText(mirror.folder, 'noRoom', [listed.path]));
    this.reportFaults([listed]);
    if (toRead) mirror.pairings.get(key)?.host.load();
    return true;
  }

  /** If they cannot all be there, a search gets as many as leave the guest its reserve. */
  bringMatches(pattern: FilePattern): Omissions | undefined {
    const { mirror, usage, served } = this;
    const name = `${pattern.user}:${pattern.field}`;
    const displacedBefore = served.get(name);
    if (displacedBefore === usage.displaced.size) return undefined;
    const matches = [...mirror.listing.files.values()].filter((file) => fitsPattern(pattern, file));
    const unpaired = matches.filter(({ key }) => !mirror.pairings.has(key));
    // A program that searches again and counts the results would be misled by files that come back in another order.
    const mayBring = displacedBefore === undefined;
    let missing: ListedFile[] = [];
    if (unpaired.length > 0) {
      const bring = (change: DiskChange): ListedFile[] => {
        const absent = mirror.absent(unpaired, change.files);
        return mayBring ? this.enterMost(change, absent, pattern) : absent;
      };
      missing = this.changeDisk(bring) ?? unpaired;
    }
    for (const { key } of matches) if (mirror.pairings.has(key)) usage.seen.add(key);
    served.set(name, usage.displaced.size);
    return this.omissions(pattern, matches.length, missing);
  }

  private omissions(pattern: FilePattern, matches: number, missing: ListedFile[]): Omissions {
    const { mirror, faults } = this;
    const omissions: Omissions = {
      reportHidden: () => {
        reportHidden(mirror, pattern.user, pattern.field);
        this.reportFaults(missing);
      },
    };
    // Another process may have erased some since the folder was listed.
    const present = missing.filter(({ path }) => !faults.has(path) || statusOf(join(mirror.folder, path)));
    if (present.length === 0) return omissions;
    const shown = matches - missing.length;
    const counts = `${printable(nameOf(pattern.field))} fits ${shown + present.length} files, and CP/M gets only ${shown} of them`;
    const crowdedOut = present.map(({ path }) => path).filter((path) => !faults.has(path));
    const message = crowdedOut.length > 0 ? `${counts}; ${omissionText(mirror.folder, 'noRoom', crowdedOut)}` : counts;
    return { ...omissions, shortfall: { shown, message } };
  }

  private reportFaults(files: ListedFile[]): void {
    for (const { path } of files) {
      const fault = this.faults.get(path);
      if (fault !== undefined && statusOf(join(this.mirror.folder, path))) this.mirror.warnOnce(fault);
    }
  }

  private evictIf(test: (file: CpmFile) => boolean): void {
    this.changeDisk((change) => {
      const file = change.files.find(test);
      if (file && change.isSpare(file)) change.evict(file);
    });
  }

  /** A name with lower-case letters, as MBASIC makes them, is saved under the same host name as its capitals. */
  private listedInOtherCase(user: number, field: string): ListedFile | undefined {
    const listed = this.mirror.listing.files.get(fileKey({ user, field: field.toUpperCase() }));
    const isAsWeSpell = listed && basename(listed.path) === basename(listed.path).toLowerCase();
    return isAsWeSpell ? { ...listed, field, key: fileKey({ user, field }) } : undefined;
  }

  /** Those that can be read, and would fit an empty disk. */
  private candidates(files: ListedFile[]): Candidate[] {
    const { mirror } = this;
    return files.flatMap((file) => {
      let fault = omissionText(mirror.folder, 'tooLarge', [file.path]);
      const candidate = mirror.candidate(file, mirror.diskBytes, (message) => {
        fault = message;
      });
      if (!candidate) this.faults.set(file.path, fault);
      return candidate ?? [];
    });
  }

  private enter(change: DiskChange, candidates: Candidate[], keeps: (file: CpmFile) => boolean): boolean {
    if (candidates.length === 0) return true;
    const need = candidates.reduce((space, { host }) => sum(space, this.mirror.spaceFor(host.cpmBytes)), NO_SPACE);
    if (!change.makeRoom(need, keeps)) return false;
    change.directory.save();
    const room = change.room();
    for (const candidate of candidates) this.mirror.enter(change.directory, candidate, room);
    return true;
  }

  /** Returns the files that stay out. */
  private enterMost(change: DiskChange, absent: ListedFile[], pattern: FilePattern): ListedFile[] {
    const keeps = (file: CpmFile): boolean => fitsPattern(pattern, file);
    const obtainable = change.obtainable(keeps);
    const isProgram = ({ field }: ListedFile): boolean => PROGRAM_TYPES.includes(splitField(field)[1]);
    const ranked = [...absent.filter(isProgram), ...absent.filter((file) => !isProgram(file))];
    const choose = (space: Space, stopsAtMisfit: boolean): Candidate[] | undefined => {
      const chosen: Candidate[] = [];
      let left = space;
      for (const file of ranked) {
        if (!stopsAtMisfit && !holds(left, { slots: 1, blocks: 1 })) break;
        for (const candidate of this.candidates([file])) {
          const need = this.mirror.spaceFor(candidate.host.cpmBytes);
          if (!holds(left, need) && stopsAtMisfit) return undefined;
          if (!holds(left, need)) continue;
          chosen.push(candidate);
          left = sum(left, need, -1);
        }
      }
      return chosen;
    };
    const all = absent.length <= obtainable.slots ? choose(obtainable, true) : undefined;
    const chosen = all ?? choose(sum(obtainable, reserveOf(this.mirror.disk.format), -1), false) ?? [];
    this.enter(
      change,
      chosen.sort((a, b) => (a.key < b.key ? -1 : 1)),
      keeps,
    );
    return absent.filter(({ key }) => !this.mirror.pairings.has(key));
  }
}
