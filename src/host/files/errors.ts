import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EBUSY: 'it is a mount point, or in use',
  EDQUOT: "the host's disk quota is used up",
  EFBIG: "the host's limit on file size is too low",
  EIO: "the host's disk has a fault",
  EISDIR: 'it is a folder',
  ELOOP: 'its links go round in a circle',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'there is no such file or folder',
  ENOSPC: "the host's disk is full",
  ENOTDIR: 'a part of the path is not a folder',
  EPERM: 'permission denied',
  EROFS: "the host's disk is read-only",
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Runs file operations, turning the host's errors into "cannot VERB PATH: cause". */
export function attempt<Result>(verb: string, path: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    const code = errorCode(cause);
    if (code === undefined) throw cause;
    const reason = CAUSES[code] ?? printable((cause as Error).message);
    throw new InputError(`cannot ${verb} ${printable(path)}: ${reason}`, { cause });
  }
}
