import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { attempt, isSameFile, requireReplaceable, StagedFile, statusOf } from '../../host/files.ts';

export interface Destination {
  to?: string;
  force?: boolean;
}

export interface NewFile {
  /** Within the folder. */
  path: string;
  bytes: Uint8Array;
}

/**
 * Writes none of the files if one is in the way. The image or archive chose their names, so a link of such a name is
 * replaced and not followed, and none of the `inputs` is ever replaced.
 */
export function writeNewFiles(files: NewFile[], { to: folder = '.', force }: Destination, inputs: string[]): void {
  for (const { path } of files) {
    const target = join(folder, path);
    const status = statusOf(target, 'keep');
    if (dirname(path) !== '.' && statusOf(dirname(target), 'keep')?.isSymbolicLink()) {
      throw new InputError(`cannot write ${printable(target)}: its folder is a link`);
    }
    if (!status) continue;
    if (inputs.some((input) => isSameFile(status, statusOf(input)) || isSameFile(status, statusOf(input, 'keep')))) {
      throw new InputError(
        `${printable(target)} is being read, and cannot be replaced: choose another folder with --to`,
      );
    }
    if (!force) throw new InputError(`${printable(target)} exists: use --force to replace it`);
    requireReplaceable(target);
  }
  for (const each of new Set(files.map(({ path }) => dirname(join(folder, path))))) {
    attempt('write to', each, () => mkdirSync(each, { recursive: true }));
  }
  for (const { path, bytes } of files) {
    const target = join(folder, path);
    attempt('write', target, () => new StagedFile(target, bytes).replace());
  }
}
