import { chmodSync, unlinkSync } from 'node:fs';
import { printable } from '../../common/text.ts';
import { type CpmFile, fileKey } from '../../disk/directory.ts';
import type { Unfinished } from '../../session/drives/volume.ts';
import { attempt, PERMISSION_BITS, statusOf, WRITE_BITS } from '../files.ts';
import { fitsPattern } from './demand.ts';
import { FileSaver, type Save } from './file-saver.ts';
import type { Mirror, Pairing } from './mirror.ts';

const OWNER_WRITE_BIT = 0o200;

/**
 * Carries the guest's changes from a folder's disk to the folder. All new content is written under hidden names first.
 * Nothing on the host is replaced, renamed or erased unless that has worked, and the first failure stops the rest.
 */
export class WriteBack {
  readonly saver: FileSaver;

  constructor(private readonly mirror: Mirror) {
    this.saver = new FileSaver(mirror);
  }

  /** `files` are those on the disk. After the `last` save, what could not take its place is kept beside it. */
  save(files: CpmFile[], { changing, unclosed }: Unfinished, last: boolean): void {
    const { mirror, saver } = this;
    const held = [...changing, ...unclosed];
    const isHeld = (file: Pairing | CpmFile): boolean => held.some((each) => fitsPattern(each, file));
    const intact = new Set(files.filter((file) => mirror.intactPairing(file)));
    const sources = this.sourcesOf(files, intact);
    const living = new Set(sources.values());
    const before = [...mirror.pairings.values()];
    const saves: Save[] = [];
    const errors: unknown[] = [];
    const guarded = (action: () => void): void => {
      try {
        action();
      } catch (error) {
        errors.push(error);
      }
    };
    for (const file of files) {
      const source = sources.get(file);
      // A rename is saved at once, so that the old name is free.
      const isRenamed = source !== undefined && source.field !== file.field;
      if (intact.has(file) || (isHeld(file) && !isRenamed)) continue;
      guarded(() => saves.push(saver.stage(file, source, living)));
    }
    for (const save of saves) if (saver.isHarmless(save)) guarded(() => saver.commit(save, saves, living));
    try {
      if (errors.length > 0) throw errors[0];
      for (const save of saves) saver.commit(save, saves, living);
    } finally {
      for (const save of saves) guarded(() => saver.abandon(save, last));
    }
    for (const pairing of before) if (!living.has(pairing) && !pairing.isOver && !isHeld(pairing)) this.erase(pairing);
    for (const file of files) if (!isHeld(file)) this.passOnAttribute(file);
  }

  /** The pairing that each file had at the last save, under whatever name. */
  private sourcesOf(files: CpmFile[], intact: Set<CpmFile>): Map<CpmFile, Pairing> {
    const { disk, pairings } = this.mirror;
    const sources = new Map<CpmFile, Pairing>();
    const others = new Map([...pairings.values()].map((pairing) => [pairing.identity, pairing]));
    for (const file of intact) {
      const pairing = pairings.get(fileKey(file));
      if (!pairing) continue;
      sources.set(file, pairing);
      others.delete(pairing.identity);
      // A program that sorts the directory moves its entries.
      pairing.identity = disk.identityOf(file);
    }
    for (const file of files) {
      const pairing = sources.has(file) ? undefined : others.get(disk.identityOf(file));
      if (pairing) sources.set(file, pairing);
    }
    return sources;
  }

  private passOnAttribute(file: CpmFile): void {
    const pairing = this.mirror.pairings.get(fileKey(file));
    if (!pairing || pairing.readOnly === file.readOnly) return;
    const { host } = pairing;
    if (host.isCurrent()) {
      const mode = Number(statusOf(host.fullPath)?.mode) & PERMISSION_BITS;
      const newMode = file.readOnly ? mode & ~WRITE_BITS : mode | OWNER_WRITE_BIT;
      attempt('change', host.fullPath, () => chmodSync(host.fullPath, newMode));
      host.restat();
    }
    pairing.readOnly = file.readOnly;
  }

  private erase(pairing: Pairing): void {
    const { fullPath } = pairing.host;
    const exists = statusOf(fullPath) !== undefined;
    // A link may have lost its target to the same ERA.
    if (exists ? pairing.host.isCurrent() : statusOf(fullPath, 'keep')) {
      this.saver.remember(pairing);
      attempt('erase', fullPath, () => unlinkSync(fullPath));
    } else if (exists) this.mirror.options.warn(`${printable(fullPath)} has changed on the host, so it is not erased`);
    this.mirror.unpair(pairing);
  }
}
