import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import type { CpmFile } from '../../disk/directory.ts';
import { erasedFiles } from '../../disk/erased.ts';
import { type FileSystem, matchAmong } from '../../disk/file-system.ts';

/** Which of a disk's files a command looks at. */
export interface Scope {
  user?: number | 'all';
  erased?: boolean;
}

export function filesIn(files: FileSystem, { user = 0, erased }: Scope): CpmFile[] {
  if (erased) return erasedFiles(files.directory());
  return user === 'all' ? files.list().sort((a, b) => a.user - b.user) : files.list(user);
}

/** As in "--user 3, 7": the areas outside the scope in which a pattern fits a file. Undefined if there is none. */
export function otherUsers(files: FileSystem, patterns: string[], { user = 0, erased }: Scope): string | undefined {
  if (user === 'all' || erased) return undefined;
  const others = files.list().filter((file) => file.user !== user);
  const users = new Set(patterns.flatMap((pattern) => matchAmong(others, pattern)).map((file) => file.user));
  return users.size > 0 ? `--user ${[...users].sort((a, b) => a - b).join(', ')}` : undefined;
}

/** Each file once. A pattern that fits none is an error. */
export function matchAll(files: FileSystem, patterns: string[], scope: Scope): CpmFile[] {
  const { user = 0, erased } = scope;
  const candidates = filesIn(files, scope);
  const matches = patterns.flatMap((pattern) => {
    const found = matchAmong(candidates, pattern);
    if (found.length > 0) return found;
    if (erased) throw new InputError(`there is no erased file ${printable(pattern)} whose blocks are intact`);
    const area = user === 0 || user === 'all' ? '' : ` in user area ${user}`;
    const others = otherUsers(files, [pattern], scope);
    throw new InputError(
      `there is no file ${printable(pattern)}${area}${others ? `, but there is with ${others}` : ''}`,
    );
  });
  return [...new Set(matches)];
}
