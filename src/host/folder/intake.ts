import { type CpmFile, Directory, fileKey } from '../../disk/directory.ts';
import { type DiskFormat, LARGE } from '../../disk/format.ts';
import type { Candidate, Mirror, Space } from './mirror.ts';

/** What the files that nobody has asked for leave to the guest. */
export function reserveOf({ entries, blocks }: DiskFormat): Space {
  return { slots: entries / 4, blocks: blocks / 4 };
}

/** Takes off the disk what the host has changed, unless the guest has too. Returns the files that stay. */
function dropOutdated(mirror: Mirror, directory: Directory, unclosed: (file: CpmFile) => boolean): CpmFile[] {
  return directory.files().filter((file) => {
    const host = (unclosed(file) ? mirror.pairings.get(fileKey(file)) : mirror.intactPairing(file))?.host;
    if (!host) return true;
    // After a conflict the host's own file takes its name back.
    const isDisplaced = host.isConflictCopy && mirror.listing.files.has(fileKey(file));
    if (!isDisplaced && host.isUntouched()) return true;
    mirror.evict(directory, file);
    return false;
  });
}

/** All of the files that are not on the disk, or undefined if they do not fit `free`. */
function allAbsent(mirror: Mirror, onDisk: CpmFile[], free: Space): Candidate[] | undefined {
  const { files } = mirror.listing;
  if (files.size > free.slots + mirror.pairings.size + onDisk.length) return undefined;
  const candidates: Candidate[] = [];
  let { slots, blocks } = free;
  for (const file of mirror.absent(files.values(), onDisk)) {
    // Why a file can never be had is said when the guest asks for it.
    const candidate = mirror.candidate(file, mirror.diskBytes, () => {});
    if (!candidate) continue;
    const space = mirror.spaceFor(candidate.host.cpmBytes);
    slots -= space.slots;
    blocks -= space.blocks;
    if (slots < 0 || blocks < 0) return undefined;
    candidates.push(candidate);
  }
  return candidates;
}

/**
 * Makes the disk agree with the folder, but for the guest's unsaved changes.
 * Of a folder that does not fit, nothing is read until the guest asks for it.
 */
export function takeInFolder(mirror: Mirror, unclosed: (file: CpmFile) => boolean = () => false): void {
  const { format } = mirror.disk;
  const directory = new Directory(mirror.disk);
  mirror.forgetListing();
  const onDisk = dropOutdated(mirror, directory, unclosed);
  // The guest's tables must learn which blocks are free before they learn which are taken.
  directory.save();
  if (!mirror.isOverfull) {
    const room = directory.room();
    // A floppy is too small to spare a reserve.
    const reserve = format === LARGE ? reserveOf(format) : { slots: 0, blocks: 0 };
    const free = { slots: room.slots.length - reserve.slots, blocks: room.blocks.length - reserve.blocks };
    const candidates = allAbsent(mirror, onDisk, { slots: Math.max(0, free.slots), blocks: free.blocks });
    mirror.isOverfull = candidates === undefined;
    for (const candidate of candidates ?? []) mirror.enter(directory, candidate, room);
  }
  directory.save();
}
