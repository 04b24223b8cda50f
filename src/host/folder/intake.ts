import { join } from 'node:path';
import { type CpmFile, Directory, fileKey, type Room } from '../../disk/directory.ts';
import { blocksFor, ENTRY_BYTES, entriesFor, LARGE } from '../../disk/format.ts';
import { SECTOR_BYTES } from '../../disk/medium.ts';
import { signatureOf, statusOf } from '../files.ts';
import { type HostContent, pairingOf, readContent } from './host-content.ts';
import { type HostFile, type Listing, listFolder } from './listing.ts';
import { isUnchanged, type Mirror } from './mirror.ts';
import { Omissions } from './omissions.ts';
import { Rank, Wishes } from './wishes.ts';

/** Files that nobody asked for leave this share of an overfull drive to the guest. */
const RESERVED_SHARE = 1 / 4;

/** Brings a folder's files onto its disk. */
export class Intake {
  private readonly wishes: Wishes;
  private readonly omissions: Omissions;
  /** Files that the guest has named, which therefore stay. */
  private readonly used = new Set<string>();
  /** Warnings about files that the guest may never look at. */
  private readonly heldWarnings = new Map<string, string[]>();
  private leftOut = new Map<string, HostFile>();

  constructor(private readonly mirror: Mirror) {
    this.wishes = new Wishes(mirror.options.wanted);
    this.omissions = new Omissions(mirror, this.wishes);
  }

  /** Makes the disk agree with the folder, but for changes of the guest's that are not saved. Call it logged out. */
  update(): void {
    const { disk, unseen, pairings } = this.mirror;
    const listing = listFolder(this.mirror.folder);
    const directory = new Directory(disk);
    this.dropOutdated(directory, listing);
    const taken = new Set([...directory.files().map(fileKey), ...pairings.keys()]);
    const paired = new Set([...pairings.values()].map(({ path }) => path));
    const missing = [...listing.files].filter(([key, { path }]) => !taken.has(key) && !paired.has(path));
    const room = directory.room();
    const chosen = this.choose(new Map(missing), room);
    for (const [key] of missing) {
      const host = chosen.get(key);
      if (host) this.enter(directory, host, room);
    }
    directory.save();

    this.leftOut = new Map(missing.filter(([key]) => !chosen.has(key)));
    unseen.clear();
    for (const [key, file] of [...listing.hidden, ...this.leftOut]) unseen.set(key, file);
    this.omissions.reportAll(
      { ...listing.skipped, noRoom: [...this.leftOut.values()].map(({ path }) => path) },
      paired,
    );
  }

  /**
   * Swaps a left-out file in for files that the guest has not touched, as the guest names it.
   * It takes only their entries and blocks, so what the BDOS knows of the free space stays true.
   */
  demand(user: number, field: string): void {
    const { disk, pairings, unseen } = this.mirror;
    const key = fileKey({ user, field });
    this.used.add(key);
    this.releaseWarnings(key);
    const wanted = this.leftOut.get(key);
    if (!wanted || !this.leftOut.delete(key)) return;
    const guestsSector = disk.lastDirectorySector;
    const directory = new Directory(disk);
    const host = readContent(this.mirror, wanted, disk.format.blocks * disk.format.blockBytes);
    const isSpare = (file: CpmFile): boolean =>
      !this.used.has(fileKey(file)) &&
      isUnchanged(this.mirror, file, pairings.get(fileKey(file))) &&
      file.entries.every(({ slot }) => Math.floor((slot * ENTRY_BYTES) / SECTOR_BYTES) !== guestsSector);
    const spare = directory.files().filter(isSpare);
    const room: Room = { slots: [], blocks: [] };
    const evicted: CpmFile[] = [];
    while (host && !this.fits(host, room)) {
      const file = spare.pop();
      if (!file) break;
      evicted.push(file);
      room.slots.push(...file.entries.map(({ slot }) => slot));
      room.blocks.push(...file.entries.flatMap(({ blocks }) => blocks.filter((block) => block !== 0)));
    }
    if (!host || !this.fits(host, room)) {
      this.omissions.report('noRoom', [wanted.path]);
      return;
    }
    for (const file of evicted) {
      const hostFile = { path: pairings.get(fileKey(file))?.path ?? '', user: file.user, field: file.field };
      directory.remove(file);
      pairings.delete(fileKey(file));
      for (const list of [this.leftOut, unseen]) list.set(fileKey(file), hostFile);
    }
    unseen.delete(key);
    this.enter(directory, host, room);
    directory.save();
  }

  private dropOutdated(directory: Directory, listing: Listing): void {
    const { folder, pairings } = this.mirror;
    const files = new Map(directory.files().map((file) => [fileKey(file), file]));
    for (const [key, pairing] of pairings) {
      const file = files.get(key);
      const isCurrent = signatureOf(statusOf(join(folder, pairing.path))) === pairing.signature;
      // After a conflict the host's own file takes its name back.
      const isDisplaced = (listing.files.get(key)?.path ?? pairing.path) !== pairing.path && !this.leftOut.has(key);
      if ((isCurrent && !isDisplaced) || !file || !isUnchanged(this.mirror, file, pairing)) continue;
      directory.remove(file);
      pairings.delete(key);
      this.used.add(key);
    }
  }

  private choose(missing: Map<string, HostFile>, room: Room): Map<string, HostContent> {
    const { format } = this.mirror.disk;
    const ranked = [...missing]
      .map(([key, file]) => ({ key, file, rank: this.used.has(key) ? Rank.named : this.wishes.rank(file.field) }))
      .sort((a, b) => a.rank - b.rank);
    const attempt = (reservedShare: number): Map<string, HostContent> => {
      const chosen = new Map<string, HostContent>();
      const free = { slots: room.slots.length, blocks: room.blocks.length };
      for (const { key, file, rank } of ranked) {
        const share = rank === Rank.named ? 0 : reservedShare;
        const slots = free.slots - format.entries * share;
        const blocks = Math.floor(free.blocks - format.blocks * share);
        const host = slots >= 1 && blocks >= 0 && readContent(this.mirror, file, blocks * format.blockBytes);
        if (!host || entriesFor(format, host.content.length) > slots) continue;
        free.slots -= entriesFor(format, host.content.length);
        free.blocks -= blocksFor(format, host.content.length);
        chosen.set(key, host);
      }
      return chosen;
    };
    const whole = format === LARGE ? undefined : attempt(0);
    return whole?.size === missing.size ? whole : attempt(RESERVED_SHARE);
  }

  private fits({ content }: HostContent, { slots, blocks }: Room): boolean {
    const { format } = this.mirror.disk;
    return entriesFor(format, content.length) <= slots.length && blocksFor(format, content.length) <= blocks.length;
  }

  private enter(directory: Directory, host: HostContent, room: Room): void {
    const { disk, pairings, options } = this.mirror;
    const file = directory.add(host.user, host.field, host.content.length, room);
    const key = fileKey(file);
    directory.setAttributes(file, { readOnly: host.readOnly });
    disk.fill(file, host.content);
    pairings.set(key, pairingOf(this.mirror, file, host));
    this.heldWarnings.set(key, host.warnings);
    if (!options.quiet || this.used.has(key)) this.releaseWarnings(key);
  }

  private releaseWarnings(key: string): void {
    for (const message of this.heldWarnings.get(key)?.splice(0) ?? []) this.mirror.options.warn(message);
  }
}
