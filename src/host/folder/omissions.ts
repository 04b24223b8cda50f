import { basename } from 'node:path';
import { printable } from '../../common/text.ts';
import type { Mirror } from './mirror.ts';
import type { Wishes } from './wishes.ts';

const MOST_LISTED_NAMES = 20;
const REASONS = {
  badName: 'the name does not fit 8.3',
  collision: 'the names collide once case is folded',
  link: 'the link leads out of the folder',
  noRoom: 'there is no room on the drive',
};
type Reason = keyof typeof REASONS;

/** Tells the user, once, of each file that the guest does not get to see. */
export class Omissions {
  private readonly reported = new Set<string>();

  constructor(
    private readonly mirror: Mirror,
    private readonly wishes: Wishes,
  ) {}

  /** `paired` are the paths that are on the disk all the same, as the guest made them. */
  reportAll(skipped: Record<Reason, string[]>, paired: Set<string>): void {
    const matters = (path: string): boolean =>
      !paired.has(path) && (!this.mirror.options.quiet || this.wishes.mentions(basename(path)));
    for (const reason of Object.keys(REASONS) as Reason[]) this.report(reason, skipped[reason].filter(matters));
  }

  report(reason: Reason, paths: string[]): void {
    const news = paths.filter((path) => !this.reported.has(path)).sort();
    if (news.length === 0) return;
    for (const path of news) this.reported.add(path);
    const more = news.length > MOST_LISTED_NAMES ? ` and ${news.length - MOST_LISTED_NAMES} more` : '';
    const names = printable(news.slice(0, MOST_LISTED_NAMES).join(', '));
    this.mirror.options.warn(`left out of ${printable(this.mirror.folder)}, as ${REASONS[reason]}: ${names}${more}`);
  }
}
