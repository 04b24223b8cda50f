import { printable } from '../common/text.ts';
import { hostNameOf, nameOf, splitField } from '../disk/names.ts';
import type { Member } from './unpack.ts';

const STEM_LENGTH = 8;
const TYPE_LENGTH = 3;

export interface NamedMember {
  field: string;
  /** In lower case, and never a path. */
  hostName: string;
  bytes: Uint8Array;
}

function fieldOfParts(stem: string, type: string): string {
  return stem.slice(0, STEM_LENGTH).padEnd(STEM_LENGTH) + type.slice(0, TYPE_LENGTH).padEnd(TYPE_LENGTH);
}

function partsOf(name: string): [stem: string, type: string] {
  const dot = name.lastIndexOf('.');
  const [stem, type] = dot < 0 ? [name, ''] : [name.slice(0, dot), name.slice(dot + 1)];
  return [stem.trimEnd(), type.trimEnd()];
}

function fits([stem, type]: [string, string]): boolean {
  return stem.length <= STEM_LENGTH && type.length <= TYPE_LENGTH;
}

/** Gives each member a CP/M name of its own, so that what is unpacked can go on a drive as it is. */
export class MemberNames {
  private readonly taken = new Set<string>();
  /** The fingerprints of the files that have asked for each name. */
  private readonly contents = new Map<string, Set<string>>();

  /** `fingerprintOf` is the same only for the same bytes. */
  constructor(
    private readonly fingerprintOf: (bytes: Uint8Array) => string,
    private readonly warn: (message: string) => void,
  ) {}

  /** Leaves out a second copy of a file. `title` names their archive. */
  name(members: Member[], title: string): NamedMember[] {
    return members.flatMap((member) => this.nameOne(member, title) ?? []);
  }

  private nameOne({ name, bytes }: Member, title: string): NamedMember | undefined {
    // Packers copied the attribute bits too. A slash is a letter to CP/M, and part of a path only in a longer name.
    const plain = name.replace(/[\x80-\xff]/g, (each) => String.fromCharCode(each.charCodeAt(0) & 0x7f)).toUpperCase();
    const whole = partsOf(plain);
    const wanted = fieldOfParts(...(fits(whole) ? whole : partsOf(plain.replace(/^.*[/\\:]/s, ''))));
    const fingerprint = this.fingerprintOf(bytes);
    const namesakes = this.contents.get(wanted) ?? new Set();
    if (namesakes.has(fingerprint)) return undefined;
    this.contents.set(wanted, namesakes.add(fingerprint));
    const [stem, type] = splitField(wanted);
    let field = wanted;
    for (let number = Math.max(2, namesakes.size); this.taken.has(field); number++) {
      const mark = `~${number}`;
      field = fieldOfParts(stem.slice(0, STEM_LENGTH - mark.length) + mark, type);
    }
    this.taken.add(field);
    if (field !== wanted || !fits(whole)) {
      const cause = field === wanted ? 'its name does not fit 8.3' : 'another file has its name';
      this.warn(`${title}: ${printable(plain)} becomes ${printable(nameOf(field))}, as ${cause}`);
    }
    return { field, hostName: hostNameOf(field), bytes };
  }
}
