import { basename, resolve } from 'node:path';
import { printable } from '../common/text.ts';
import type { Medium } from '../disk/medium.ts';
import type { Volume } from '../host/volume.ts';
import type { Drives } from '../session/drives/drives.ts';
import { DRIVE_LETTERS } from '../session/options.ts';
import type { Status } from './status-line.ts';

/** Long enough to be seen, however quick the access was. */
const GLOW_MS = 300;

export function volumeName({ path, kind }: Volume): string {
  if (path === undefined) return 'in memory';
  return printable(basename(resolve(path))) + (kind === 'folder' ? '/' : '');
}

/** Which disks are in the drives, and which of them are at work. */
export class DriveLamps {
  private readonly touched = new Set<Medium | undefined>();
  private readonly litUntilMs = new Map<Medium | undefined, number>();

  constructor(private readonly drives: Drives) {
    for (const device of drives.devices) {
      const { onAccess } = device;
      device.onAccess = (access) => {
        this.touched.add(device.mediumIn(access.unit));
        onAccess?.(access);
      };
    }
  }

  read(nowMs: number): Status['drives'] {
    for (const medium of this.touched) this.litUntilMs.set(medium, nowMs + GLOW_MS);
    this.touched.clear();
    return DRIVE_LETTERS.flatMap((letter) => {
      const volume = this.drives.volume(letter);
      if (!volume) return [];
      return { letter, name: volumeName(volume), active: nowMs < (this.litUntilMs.get(volume.medium) ?? 0) };
    });
  }
}
