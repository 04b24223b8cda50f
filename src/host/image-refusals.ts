import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import type { VolumeOptions } from './volume-types.ts';

export function changedSinceSnapshot(title: string): InputError {
  return new InputError(`${title} has changed since the snapshot; leave it out to use the snapshot's own copy`);
}

/** For a disk that has no system for the C64. A single program, though, gets the bundled one on it. */
export function requireNotBooted({ boots, lendsSystem }: VolumeOptions, cause: string, path: string | undefined): void {
  const example = path === undefined ? '' : `, as in "c64cpm boot --drive B=${printable(path)}"`;
  if (boots && !lendsSystem) throw new InputError(`${cause}: use it as drive B${example}`);
}
