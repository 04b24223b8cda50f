import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import { givenField, hasWildcards, hostNameOf, misreadingOf, nameOf, requireField } from '../disk/names.ts';
import { readHostFile, writeHostFile } from '../host/files.ts';
import { toCpmFile, toHostFile } from '../host/text.ts';
import { filesOn, type NamedFile, readField, writeField } from '../session/drives/guest-files.ts';
import type { Choice } from './dialogs.ts';
import { logDisksIn, requireNotMounted } from './disk-menu.ts';
import type { FrontEnd } from './front-end.ts';
import { askPath, completions, isFolder, splitPath } from './path-prompt.ts';
import { askDisk, mayOverwrite } from './questions.ts';

/** CP/M's own limit. */
const LARGEST_FILE_BYTES = 8 << 20;

function filesNamedBy(path: string): string[] {
  const [folder, name] = isFolder(path) ? [join(path, '/'), '*'] : splitPath(path);
  if (!hasWildcards(name)) return [path];
  const expression = name
    .replace(/[^\w*?]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  const names = completions(folder, new RegExp(`^${expression}$`, 'i')).filter((each) => !each.endsWith('/'));
  if (names.length === 0) throw new InputError(`there is no file in ${printable(path)}`);
  return names.map((each) => folder + each);
}

/** Copies what it can, and then says what it could not. */
function copyEach<Item>({ notices }: FrontEnd, items: Item[], place: string, copy: (item: Item) => string): string[] {
  const copied: string[] = [];
  const faults: string[] = [];
  for (const item of items) {
    try {
      copied.push(copy(item));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(printable(error.message));
    }
  }
  if (copied.length > 0)
    notices.add(`Copied ${copied.length === 1 ? copied[0] : `${copied.length} files`} to ${place}`);
  return faults;
}

async function report({ dialogs }: FrontEnd, faults: string[], total: number): Promise<void> {
  if (faults.length > 0)
    await dialogs.tell(total === 1 ? 'Not copied' : `${faults.length} of ${total} not copied`, faults);
}

function claim(taken: Set<string>, name: string, source: string): void {
  if (taken.has(name)) throw new InputError(`${source} would overwrite another ${name}, which was just copied`);
  taken.add(name);
}

export async function copyFilesIn(front: FrontEnd): Promise<void> {
  const { session, dialogs, notices } = front;
  const title = 'Copy files in';
  if (!session.atPrompt && !session.native.active) {
    throw new InputError("Leave the program first. Anywhere but at CP/M's prompt, it could write over the new files.");
  }
  const disk = await askDisk(front, title);
  if (!disk) return;
  const { letter, volume } = disk;
  if (volume.medium.writeProtected) throw new InputError(`drive ${letter} is write-protected`);
  const path = await askPath(dialogs, { title, text: `A file, a folder or a pattern to copy to drive ${letter}:` });
  if (path === undefined) return;
  const paths = filesNamedBy(path);
  const fields = new Set(paths.map((each) => givenField(basename(each))));
  const present = filesOn(session.drives, letter).filter(({ user, field }) => user === 0 && fields.has(field));
  if (
    !(await mayOverwrite(
      dialogs,
      title,
      present.map(({ name }) => `${letter}:${name}`),
    ))
  )
    return;

  const taken = new Set<string>();
  const warnings: string[] = [];
  const faults = copyEach(front, paths, `drive ${letter}`, (each) => {
    const bytes = readHostFile(each, LARGEST_FILE_BYTES);
    const field = requireField(basename(each));
    const name = nameOf(field);
    claim(taken, name, each);
    const content = toCpmFile(name, bytes, front.options.conversion ?? 'auto', (warning) => warnings.push(warning));
    writeField(session.drives, { drive: letter, user: 0, field }, content);
    warnings.push(...[misreadingOf(name) ?? []].flat());
    return name;
  });
  for (const warning of warnings) notices.add(warning);
  if (faults.length < paths.length) logDisksIn(front);
  await report(front, faults, paths.length);
}

function fileChoices(files: NamedFile[]): Choice<NamedFile[]>[] {
  const users = [...new Set(files.map(({ user }) => user))].sort((one, two) => one - two);
  return users.flatMap((user) => {
    const own = files.filter((file) => file.user === user).sort((one, two) => (one.name < two.name ? -1 : 1));
    const all = {
      label: user === 0 ? 'All files' : `All files of user ${user}`,
      detail: String(own.length),
      value: own,
    };
    return [
      all,
      ...own.map((file) => ({
        label: `  ${printable(file.name)}`,
        detail: `${Math.ceil(file.bytes / 1024)}K`,
        value: [file],
      })),
    ];
  });
}

export async function copyFilesOut(front: FrontEnd): Promise<void> {
  const { session, dialogs, notices } = front;
  const title = 'Copy files out';
  const disk = await askDisk(front, title);
  if (!disk) return;
  const choices = fileChoices(filesOn(session.drives, disk.letter));
  if (choices.length === 0) throw new InputError(`drive ${disk.letter} has no files`);
  const chosen = await dialogs.choose(title, choices);
  if (!chosen) return;
  const [first] = chosen;
  const question =
    chosen.length === 1
      ? { text: `Copy ${printable(first.name)} to this file or folder:`, suggestion: hostNameOf(first.field) }
      : { text: `Copy ${chosen.length} files to this folder:`, suggestion: './' };
  const place = await askPath(dialogs, { title, ...question });
  if (place === undefined) return;
  if (chosen.length > 1 && !isFolder(place)) throw new InputError(`there is no folder ${place}`);
  const pathOf = (file: NamedFile): string => (isFolder(place) ? join(place, hostNameOf(file.field)) : place);
  if (!(await mayOverwrite(dialogs, title, chosen.map(pathOf).filter(existsSync)))) return;

  const taken = new Set<string>();
  const faults = copyEach(front, chosen, place, (file) => {
    claim(taken, pathOf(file), file.name);
    const content = readField(session.drives, { drive: disk.letter, user: file.user, field: file.field });
    if (!content) throw new InputError(`${file.name} cannot be read`);
    const form = { warn: (warning: string) => notices.add(warning) };
    requireNotMounted(session.drives, pathOf(file));
    writeHostFile(pathOf(file), toHostFile(file.name, content, front.options.conversion ?? 'auto', form));
    return file.name;
  });
  await report(front, faults, chosen.length);
}
