import { type CpmFile, Directory, fileKey, type Room } from '../../disk/directory.ts';
import type { DriveTables } from '../volume-types.ts';
import { reserveOf } from './intake.ts';
import type { Mirror, Space } from './mirror.ts';

/** What the running command has done with the files on the disk, by `fileKey`. */
export class Usage {
  /** How many times each is open. The guest holds the numbers of their blocks, so they must stay. */
  readonly open = new Map<string, number>();
  /** Listed or closed, the oldest first. They go only if nothing else can. */
  readonly seen = new Set<string>();
  /** Seen, and gone since. */
  readonly displaced = new Set<string>();

  opened(key: string): void {
    this.open.set(key, (this.open.get(key) ?? 0) + 1);
  }

  closed(key: string): void {
    const count = this.open.get(key) ?? 0;
    if (count > 1) this.open.set(key, count - 1);
    else this.open.delete(key);
    this.seen.delete(key);
    this.seen.add(key);
  }
}

export function holds(space: Space, need: Space): boolean {
  return space.slots >= need.slots && space.blocks >= need.blocks;
}

export function sum(a: Space, b: Space, sign: 1 | -1 = 1): Space {
  return { slots: a.slots + sign * b.slots, blocks: a.blocks + sign * b.blocks };
}

function spaceOf({ entries }: CpmFile): Space {
  return { slots: entries.length, blocks: entries.flatMap(({ blocks }) => blocks.filter(Boolean)).length };
}

/** One change to a disk that the guest is using: it finds space by taking off files that the folder has too. */
export class DiskChange {
  readonly directory: Directory;
  readonly files: CpmFile[];

  constructor(
    private readonly mirror: Mirror,
    private readonly usage: Usage,
    private readonly tables: DriveTables | undefined,
  ) {
    this.directory = new Directory(mirror.disk);
    this.files = this.directory.files();
  }

  room(): Room {
    const { slots, blocks } = this.directory.room();
    return { slots, blocks: blocks.filter((block) => !this.tables?.isBlockTaken(block)) };
  }

  /** The most that `makeRoom` can give. */
  obtainable(keeps: (file: CpmFile) => boolean): Space {
    return this.spare(keeps).reduce((space, file) => sum(space, spaceOf(file)), this.free());
  }

  /** Changes nothing if it fails. On an overfull drive it also tries to leave the guest its reserve. */
  makeRoom(need: Space, keeps: (file: CpmFile) => boolean = () => false): boolean {
    const { mirror, usage } = this;
    const wish = mirror.isOverfull ? sum(need, reserveOf(mirror.disk.format)) : need;
    const evicted: CpmFile[] = [];
    let free = this.free();
    for (const file of holds(free, wish) ? [] : this.spare(keeps)) {
      if (holds(free, usage.seen.has(fileKey(file)) ? need : wish)) break;
      evicted.push(file);
      free = sum(free, spaceOf(file));
    }
    if (!holds(free, need)) return false;
    for (const file of evicted) this.evict(file);
    return true;
  }

  /** Whether a file can go without loss. The folder does not keep the SYS attribute. */
  isSpare(file: CpmFile): boolean {
    const pairing = this.mirror.intactPairing(file);
    const isSaved = pairing?.readOnly === file.readOnly && !pairing.host.isConflictCopy && !file.system;
    return isSaved && !this.usage.open.has(fileKey(file));
  }

  evict(file: CpmFile): void {
    this.mirror.evict(this.directory, file);
    this.files.splice(this.files.indexOf(file), 1);
    if (this.usage.seen.delete(fileKey(file))) this.usage.displaced.add(fileKey(file));
  }

  private free(): Space {
    // The guest's tables learn of freed blocks when the directory is written.
    this.directory.save();
    const { slots, blocks } = this.room();
    return { slots: slots.length, blocks: blocks.length };
  }

  /** In the order in which they are to go. */
  private spare(keeps: (file: CpmFile) => boolean): CpmFile[] {
    const age = new Map([...this.usage.seen].map((key, index) => [key, index]));
    const rank = (file: CpmFile): number => age.get(fileKey(file)) ?? -1;
    return this.files.filter((file) => !keeps(file) && this.isSpare(file)).sort((a, b) => rank(a) - rank(b));
  }
}
