import { hasWildcards, nameOf, patternTest, splitField } from '../../disk/names.ts';

/** Lower ranks go into a drive first. */
export const Rank = { named: 0, sameStem: 1, matched: 2, program: 3, other: 4 } as const;

const WORD = /[\w!#$%&'()+@^`{}~*?.-]+/g;
const LONGEST_NAME = 12;
const MOST_PATTERNS = 64;
const PROGRAM_TYPES = ['COM', 'OVR', 'OVL', 'MSG'];

/** The files that a script or command speaks of. */
export class Wishes {
  private readonly names = new Set<string>();
  private readonly stems = new Set<string>();
  private readonly patterns: ((field: string) => boolean)[] = [];

  constructor(text: string) {
    for (const [written] of text.matchAll(WORD)) {
      const word = written.toUpperCase();
      if (word.length > LONGEST_NAME || this.names.has(word)) continue;
      this.names.add(word);
      if (!hasWildcards(word)) this.stems.add(word.split('.')[0]);
      else if (/\w/.test(word) && this.patterns.length < MOST_PATTERNS) this.patterns.push(patternTest(word));
    }
  }

  rank(field: string): number {
    const [stem, type] = splitField(field);
    if (this.names.has(nameOf(field)) || (type === 'COM' && this.names.has(stem))) return Rank.named;
    if (this.stems.has(stem)) return Rank.sameStem;
    if (this.patterns.some((fits) => fits(field))) return Rank.matched;
    return PROGRAM_TYPES.includes(type) ? Rank.program : Rank.other;
  }

  /** Whether any host name is spoken of, be it fit for CP/M or not. */
  mentions(name: string): boolean {
    const upper = name.toUpperCase();
    return this.names.has(upper) || this.stems.has(upper.split('.')[0]);
  }
}
