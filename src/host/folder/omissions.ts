import { printable } from '../../common/text.ts';
import { fieldMatches } from '../../disk/names.ts';
import type { Mirror } from './mirror.ts';

const MOST_LISTED_NAMES = 20;
const REASONS = {
  badName: 'the name does not fit 8.3',
  collision: 'the names collide once case is folded',
  link: 'the link leads out of the folder',
  noRoom: 'there is no room on the drive',
  tooLarge: 'there is no room on the drive for so large a file',
};
export type Reason = keyof typeof REASONS;

export function omissionText(folder: string, reason: Reason, paths: string[]): string {
  const more = paths.length > MOST_LISTED_NAMES ? ` and ${paths.length - MOST_LISTED_NAMES} more` : '';
  const names = paths.toSorted().slice(0, MOST_LISTED_NAMES).join(', ');
  return printable(`left out of ${folder}, as ${REASONS[reason]}: ${names}${more}`);
}

/** Tells the user of the files that the guest asks for but can never see. `user` is undefined for all users. */
export function reportHidden(mirror: Mirror, user: number | undefined, pattern: string): void {
  const { barred } = mirror.listing;
  const report = (reason: Reason, files: { path: string; user: number }[]): void => {
    if (files.length === 0) return;
    // The guest has its own conflict copies on the disk.
    const paired = new Set([...mirror.pairings.values()].map(({ host }) => host.path));
    const paths = files.filter((file) => file.user === (user ?? file.user) && !paired.has(file.path));
    if (paths.length > 0)
      mirror.warnOnce(
        omissionText(
          mirror.folder,
          reason,
          paths.map(({ path }) => path),
        ),
      );
  };
  report('badName', mirror.listing.misnamedFitting(pattern));
  for (const reason of ['collision', 'link'] as const) {
    report(
      reason,
      barred.filter((file) => file.reason === reason && fieldMatches(pattern, file.field)),
    );
  }
}
