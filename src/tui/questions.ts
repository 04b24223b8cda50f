import { existsSync } from 'node:fs';
import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import type { Volume } from '../host/volume.ts';
import { DRIVE_LETTERS, type DriveLetter } from '../session/options.ts';
import type { Choice, Dialogs } from './dialogs.ts';
import { volumeName } from './drive-lamps.ts';
import type { FrontEnd } from './front-end.ts';
import { askPath } from './path-prompt.ts';

/** Lists drive `letters` with what is in them. */
export function driveChoices({ session }: FrontEnd, letters: readonly DriveLetter[]): Choice<DriveLetter>[] {
  return letters.map((letter) => {
    const volume = session.drives.volume(letter);
    return {
      key: letter.toLowerCase(),
      label: `Drive ${letter}`,
      detail: volume ? volumeName(volume) : 'empty',
      value: letter,
    };
  });
}

/** Asks for one of the drives that hold a disk, unless there is only one. */
export async function askDisk(
  front: FrontEnd,
  title: string,
): Promise<{ letter: DriveLetter; volume: Volume } | undefined> {
  const { drives } = front.session;
  const letters = DRIVE_LETTERS.filter((letter) => drives.volume(letter));
  const letter = letters.length === 1 ? letters[0] : await front.dialogs.choose(title, driveChoices(front, letters));
  const volume = letter && drives.volume(letter);
  return letter && volume && { letter, volume };
}

export function unusedName(stem: string, ending: string): string {
  let number = 1;
  while (existsSync(`${stem}-${number}${ending}`)) number++;
  return `${stem}-${number}${ending}`;
}

/** True if there is nothing to overwrite, or the user agrees to it. */
export async function mayOverwrite(dialogs: Dialogs, title: string, names: string[]): Promise<boolean> {
  if (names.length === 0) return true;
  const others = names.length === 1 ? 'exists' : `and ${names.length - 1} more exist`;
  return dialogs.confirm(title, `${printable(names[0])} ${others} already. Overwrite?`, 'overwrite');
}

/** Asks for the name of a file to write. */
export async function askNewPath(
  dialogs: Dialogs,
  title: string,
  text: string,
  suggestion: string,
): Promise<string | undefined> {
  const path = await askPath(dialogs, { title, text, suggestion });
  return path !== undefined && (await mayOverwrite(dialogs, title, [path].filter(existsSync))) ? path : undefined;
}

/** Carries out `action`. If the user's input was at fault, it says why and gives undefined. */
export async function attempt<Result>(
  dialogs: Dialogs,
  action: () => Result | Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    await dialogs.tell('That did not work', [printable(error.message)]);
    return undefined;
  }
}
