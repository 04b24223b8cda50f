import { readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, sep } from 'node:path';
import { printable } from '../common/text.ts';
import { type Dialogs, emphasis } from './dialogs.ts';
import { place } from './layout.ts';
import { columnsOf, endToFit, padToFit, wrapToFit } from './text-fit.ts';
import type { DialogSource } from './view.ts';

export interface PathQuestion {
  title: string;
  text: string;
  /** The answer that Enter gives, until the user types over it. */
  suggestion?: string;
  /** Which files are listed. Folders always are. */
  lists?: RegExp;
}

const COLUMNS = 64;
const LISTED_ROWS = 8;
const HINT = 'Tab completes  ↑↓ pick  Enter accepts  Esc cancels';

/** Windows takes both slashes between folders. Elsewhere a backslash is part of a name, or protects a blank. */
const SEPARATORS = sep === '\\' ? '/\\' : '/';

/** Reads a path as a shell would: `~` is home, and a file that is dragged in comes quoted or with `\ `. */
export function hostPath(typed: string, separators: string = SEPARATORS): string {
  const unescaped = separators.includes('\\') ? typed.trim() : typed.trim().replaceAll('\\ ', ' ');
  const unquoted = /^(['"])(.*)\1\s*$/.exec(typed)?.[2] ?? unescaped;
  const isHome = unquoted[0] === '~' && separators.includes(unquoted[1] ?? '/');
  return isHome ? homedir() + unquoted.slice(1) : unquoted;
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

export function splitPath(path: string, separators: string = SEPARATORS): [folder: string, name: string] {
  const cut = Math.max(...[...separators].map((separator) => path.lastIndexOf(separator))) + 1;
  return [path.slice(0, cut), path.slice(cut)];
}

/** The names that could finish `typed`. Those of folders end in a slash. */
export function completions(typed: string, lists: RegExp = /./): string[] {
  const [typedFolder, start] = splitPath(typed);
  const folder = hostPath(typedFolder) || '.';
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => name.toLowerCase().startsWith(start.toLowerCase()) && (start !== '' || name[0] !== '.'))
      .map((entry) => {
        const leadsOn = entry.isDirectory() || (entry.isSymbolicLink() && isFolder(join(folder, entry.name)));
        return entry.name + (leadsOn ? '/' : '');
      })
      .filter((name) => name.endsWith('/') || lists.test(name))
      .sort();
  } catch {
    return [];
  }
}

function commonStart([first, ...others]: string[]): string {
  const characters = [...first];
  while (!others.every((name) => name.startsWith(characters.join('')))) characters.pop();
  return characters.join('');
}

/** Asks for a path on the host, and lists what it could be meanwhile. */
export async function askPath(
  dialogs: Dialogs,
  { title, text, suggestion = '', lists }: PathQuestion,
): Promise<string | undefined> {
  let typed = suggestion;
  let isSuggested = suggestion !== '';
  let selected = -1;
  let skipped = 0;
  const names = (): string[] => completions(isSuggested ? '' : typed, lists);
  const source: DialogSource = (room) => {
    const columns = Math.min(COLUMNS, room.columns);
    const heading = wrapToFit(text, columns);
    const field = endToFit(printable(typed), columns - 3);
    const rows = Math.max(0, Math.min(LISTED_ROWS, room.rows - heading.length - 3));
    const listed = names();
    skipped = place(listed.length, rows, skipped, Math.max(0, selected)).skipped;
    const list = Array.from({ length: rows }, (_, row) => {
      const line = padToFit(`  ${printable(listed[skipped + row] ?? '')}`, columns);
      return skipped + row === selected ? emphasis.inverse(line) : line;
    });
    const prompt = `> ${isSuggested ? emphasis.inverse(field) : emphasis.bold(field)}`;
    const lines = [...heading, '', prompt, ...list, padToFit(HINT, columns)];
    return { title, columns, lines, cursor: { row: heading.length + 1, column: 2 + columnsOf(field) } };
  };

  for (;;) {
    const key = await dialogs.nextKey(source);
    if (key.name === 'escape') return undefined;
    if (key.name === 'up' || key.name === 'down') {
      selected = Math.max(-1, Math.min(names().length - 1, selected + (key.name === 'up' ? -1 : 1)));
      continue;
    }
    if (key.name === 'tab' || (key.name === 'enter' && selected >= 0)) {
      const picked = selected >= 0 ? names().slice(selected, selected + 1) : names();
      const [folder, start] = splitPath(isSuggested ? '' : typed);
      const completed = picked.length > 0 ? commonStart(picked) : '';
      if (completed !== '' && completed.length >= start.length) typed = folder + completed;
      if (key.name === 'enter' && !typed.endsWith('/')) return hostPath(typed);
    } else if (key.name === 'enter' && typed.trim() !== '') return hostPath(typed);
    else if (key.name === 'backspace') typed = [...typed].slice(0, -1).join('');
    else if (key.name === 'eraseWord') [typed] = splitPath(typed.slice(0, -1));
    else if (key.name === 'eraseAll') typed = '';
    else if (key.text !== '') typed = (isSuggested ? '' : typed) + key.text.replace(/\p{Cc}/gu, '');
    isSuggested = false;
    selected = -1;
  }
}
