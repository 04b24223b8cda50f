import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import { uncrunch } from './crunch.ts';
import { archiveKindOf, describeArchive, isOwnKind } from './kinds.ts';
import { directoryCrcIsWrong, membersOf } from './library.ts';
import { unsqueeze } from './squeeze.ts';
import { Damaged, Output } from './stream.ts';

const MB = 1 << 20;
/** `fileBytes` is CP/M 2.2's largest file. `totalBytes` and `files` count every level of nesting. */
export const LIMITS = { archiveBytes: 16 * MB, fileBytes: 8 * MB, totalBytes: 32 * MB, files: 4096, depth: 8 };

export interface Member {
  /** As the archive spells it, so it may hold any character. */
  name: string;
  bytes: Uint8Array;
}

export interface Unpacked {
  members: Member[];
  /** One line for each file that is damaged. It is not among the members, unless it was to be salvaged. */
  faults: string[];
  warnings: string[];
}

class Unpacker implements Unpacked {
  readonly members: Member[] = [];
  readonly faults: string[] = [];
  readonly warnings: string[] = [];
  private totalBytes = 0;
  private files = 0;

  constructor(
    private readonly title: string,
    private readonly salvage: boolean,
  ) {}

  /** `where` names the file and those around it. */
  open(member: Member, where: string, depth: number): void {
    const kind = archiveKindOf(member.bytes);
    if (!isOwnKind(kind)) {
      this.members.push(member);
      return;
    }
    if (depth === LIMITS.depth) this.refuse(`is nested more than ${LIMITS.depth} deep`);
    if (kind === 'library') this.withstands(where, () => this.openLibrary(member.bytes, where, depth));
    else this.expand(member.bytes, kind === 'squeezed' ? unsqueeze : uncrunch, where, depth);
  }

  private openLibrary(library: Uint8Array, where: string, depth: number): void {
    if (directoryCrcIsWrong(library))
      this.warnings.push(`${where}: the directory's CRC is wrong, so a name may be too`);
    for (const { name, records, padding, fault } of membersOf(library)) {
      const within = `${where}: ${printable(name)}`;
      // A packed file marks its own end, which may look like padding.
      const bytes = isOwnKind(archiveKindOf(records)) ? records : records.subarray(0, records.length - padding);
      this.count(bytes.length);
      if (fault) this.faults.push(`${within} is damaged: ${fault}`);
      if (!fault || this.salvage) this.open({ name, bytes }, within, depth + 1);
    }
  }

  private expand(bytes: Uint8Array, method: typeof unsqueeze, where: string, depth: number): void {
    const output = new Output((size) => {
      if (size > LIMITS.fileBytes) this.refuse(`unpacks to a file of more than ${LIMITS.fileBytes / MB} MB`);
    });
    const isSound = this.withstands(where, () => method(bytes, output));
    this.count(output.length);
    if (isSound || (this.salvage && output.length > 0)) {
      this.open({ name: output.name, bytes: output.content() }, where, depth + 1);
    }
  }

  /** False if the work meets damage, which is noted. */
  private withstands(where: string, work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      if (!(error instanceof Damaged)) throw error;
      this.faults.push(`${where} is damaged: ${error.message}`);
      return false;
    }
  }

  private count(bytes: number): void {
    this.totalBytes += bytes;
    if (++this.files > LIMITS.files) this.refuse(`holds more than ${LIMITS.files} files`);
    if (this.totalBytes > LIMITS.totalBytes) this.refuse(`unpacks to more than ${LIMITS.totalBytes / MB} MB`);
  }

  private refuse(cause: string): never {
    throw new InputError(`${this.title} ${cause}, which is the limit`);
  }
}

/** The files in a library or in a squeezed or crunched file, however nested. `title` names it in messages. */
export function unpack(bytes: Uint8Array, title: string, { salvage = false } = {}): Unpacked {
  const kind = archiveKindOf(bytes);
  if (kind === undefined) throw new InputError(`${title} is not a library (.LBR), nor a squeezed or crunched file`);
  if (!isOwnKind(kind)) throw new InputError(`${title} is ${describeArchive(kind, title)}`);
  const unpacker = new Unpacker(title, salvage);
  unpacker.open({ name: '', bytes }, title, 0);
  return unpacker;
}
