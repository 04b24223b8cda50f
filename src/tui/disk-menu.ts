import { existsSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import { CONTROL_C } from '../console/keys.ts';
import { D64 } from '../disk/d64.ts';
import { formatCpmDisk } from '../disk/system-disk.ts';
import { isSameFile, statusOf, writeHostFile } from '../host/files.ts';
import type { Drives } from '../session/drives/drives.ts';
import type { Volume, VolumeContent } from '../session/drives/volume.ts';
import { DRIVE_LETTERS, type DriveLetter } from '../session/options.ts';
import type { Choice } from './dialogs.ts';
import { volumeName } from './drive-lamps.ts';
import type { FrontEnd } from './front-end.ts';
import { askPath } from './path-prompt.ts';
import { askDisk, askNewPath, attempt, driveChoices, unusedName } from './questions.ts';

const CANCEL_LINE = 0x18;

/** Has CP/M take a new look at its disks, if it is at its prompt. False if that is left to the user. */
export function logDisksIn({ session, keyboard }: FrontEnd): boolean {
  if (session.native.active) return true;
  if (!session.atPrompt) return false;
  for (const key of [CANCEL_LINE, CONTROL_C]) keyboard.press(key);
  return true;
}

/** The user may agree to replace a file, but a disk that is in use would go with it. */
export function requireNotMounted(drives: Drives, path: string): void {
  const letter = DRIVE_LETTERS.find((each) => isSameFile(statusOf(drives.volume(each)?.path ?? ''), statusOf(path)));
  if (letter) throw new InputError(`${printable(path)} is in drive ${letter}: name another file`);
}

/** Changing disks, and keeping those that are only in memory from being lost. */
export class DiskMenu {
  private readonly lastSaved = new Map<Volume, VolumeContent>();

  constructor(private readonly front: FrontEnd) {}

  async change(): Promise<void> {
    const { front } = this;
    const { dialogs, session } = front;
    const title = 'Change a disk';
    const letter = await dialogs.choose(title, driveChoices(front, DRIVE_LETTERS), '', 1);
    if (!letter) return;
    const text = `An image or a folder for drive ${letter}, or a new name that ends in .d64:`;
    const path = await askPath(dialogs, { title, text, lists: /\.(d(64|71|81)(\.gz)?|zip|lbr)$/i });
    if (path === undefined || !(await this.offerToSaveDisk(letter, 'Take it out'))) return;
    if (/\.d64$/i.test(path) && !existsSync(path)) {
      if (!(await dialogs.confirm(title, `There is no ${printable(path)}. Make a blank disk of that name?`, 'make it')))
        return;
      const disk = D64.blank();
      formatCpmDisk(disk);
      writeHostFile(path, disk.bytes);
    }
    await session.drives.prepare(path);
    session.insert(letter, path);
    const advice = logDisksIn(front) ? '' : 'Press Ctrl-C at the prompt before writing to it. ';
    front.notices.add(`${advice}Drive ${letter} has ${path}`);
  }

  async saveCopy(): Promise<void> {
    const disk = await askDisk(this.front, 'Save a disk');
    if (disk) await this.save(disk.volume);
  }

  /** Before the end. False if the user would rather go on. `cause` says why the machine has stopped, if it has. */
  async offerToSave(cause?: string): Promise<boolean> {
    for (const letter of DRIVE_LETTERS) if (!(await this.offerToSaveDisk(letter, 'Quit', cause))) return false;
    return true;
  }

  private isAtRisk(volume: Volume): boolean {
    const isChanged = volume.kind === 'memory' && volume.hasUnsavedChanges && this.front.options.save !== false;
    return isChanged && !isDeepStrictEqual(volume.content(), this.lastSaved.get(volume));
  }

  private async offerToSaveDisk(letter: DriveLetter, goal: string, cause?: string): Promise<boolean> {
    const { dialogs, session } = this.front;
    const volume = session.drives.volume(letter);
    if (!volume || !this.isAtRisk(volume)) return true;
    const text = `${cause ? `The machine has stopped: ${printable(cause)}. ` : ''}The disk in drive ${letter} has changed, and is only in memory.`;
    const choices: Choice<'save' | 'discard' | 'stay'>[] = [
      { key: 's', label: 'Save it as an image first', value: 'save' },
      { key: 'n', label: `${goal}, and do not save`, value: 'discard' },
      { key: 'c', label: cause ? 'Reset and carry on' : 'Carry on', detail: 'Esc', value: 'stay' },
    ];
    for (;;) {
      const choice = await dialogs.choose('Save your changes?', choices, text);
      if (choice !== 'save') return choice === 'discard';
      if (await attempt(dialogs, () => this.save(volume))) return true;
    }
  }

  private async save(volume: Volume): Promise<boolean> {
    const { dialogs, notices } = this.front;
    const content = volume.content();
    if (content.format !== 'd64')
      throw new InputError(`${volumeName(volume)} is too large for an image: copy its files out`);
    const path = await askNewPath(dialogs, 'Save a disk', "The image's name:", unusedName('cpm', '.d64'));
    if (path === undefined) return false;
    if (!isSameFile(statusOf(volume.path ?? ''), statusOf(path))) requireNotMounted(this.front.session.drives, path);
    writeHostFile(path, content.bytes);
    this.lastSaved.set(volume, content);
    notices.add(`Saved ${path}`);
    return true;
  }
}
