import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import type { CpmFile } from '../../disk/directory.ts';
import { FileSystem } from '../../disk/file-system.ts';
import { fieldMatches, STEM_LENGTH } from '../../disk/names.ts';
import { DRIVE_LETTERS, type DriveLetter } from '../options.ts';
import type { Drives } from './drives.ts';
import type { FileCall, Omissions } from './folder-files.ts';
import { CommandNames, type Misreading } from './misread-names.ts';

export interface FileEvents {
  warn(message: string): void;
  failed(reason: string): void;
}

const HARMFUL_CALLS: FileCall['kind'][] = ['erase', 'make', 'rename', 'write'];
const TEMPORARY_TYPE = '$$$';

const SOURCE_TYPE = /\.(ADA|ALG|ASM|BAS|C|COB|FOR|MAC|MOD|PAS|PLI|Z80)$/;

/** Users have always given a tool the long name of a source that is stored under its first eight letters. */
function isBuiltFromSource(file: CpmFile, files: CpmFile[], { word, namesFile }: Misreading): boolean {
  if (namesFile || /[.;<=>_*?]/.test(word) || !file.name.includes('.') || SOURCE_TYPE.test(file.name)) return false;
  return files.some(({ field, name }) => field.startsWith(file.field.slice(0, STEM_LENGTH)) && SOURCE_TYPE.test(name));
}

/** Sees to it that a command works on the files that its user named: on no others, and on all of them. */
export class NameGuard {
  private names = new CommandNames('', () => false);
  /** What this command has been told already. */
  private readonly said = new Set<string>();
  /** The stems, as the user wrote them, under which files were made. Whoever keeps to one spelling means that file. */
  private readonly spellings = new Map<string, string>();
  /** What a program's own search has missed, until it shows that it cares for more than the first entry. */
  private untold: Omissions | undefined;
  /** A search that was cut short, and the files of it that have been opened since. */
  private partial: { message: string; shown: number; field: string; opened: Set<string> } | undefined;

  constructor(
    private readonly drives: Drives,
    private readonly events: FileEvents,
  ) {}

  commandBegan(line: string): void {
    this.said.clear();
    this.partial = undefined;
    this.untold = undefined;
    this.names = new CommandNames(line, (word) => DRIVE_LETTERS.some((letter) => this.exists(letter, word)));
    for (const { namesFile, message } of this.names.misreadings) if (namesFile) this.say('warn', message);
  }

  /** Call it once the disk has the files that the call names. False if the call has been made to fail. */
  allows(letter: DriveLetter, call: FileCall, omissions: Omissions | undefined): boolean {
    this.checkWildcard(call, omissions);
    if (this.names.misreadings.length === 0 || call.kind === 'read' || call.kind === 'close') return true;
    const fields = call.newField === undefined ? [call.field] : [call.field, call.newField];
    for (const field of fields) this.names.guestUses(field);
    for (const field of fields) {
      const misreading = this.names.leadingTo(field);
      if (!misreading) continue;
      this.say('warn', misreading.message);
      if (HARMFUL_CALLS.includes(call.kind) && this.protects(letter, call, field, misreading)) return false;
    }
    return true;
  }

  searchGoesOn(): void {
    this.untold?.reportHidden();
    if (this.untold?.shortfall) this.say('warn', this.untold.shortfall.message);
    this.untold = undefined;
  }

  /** A listing that nobody asked for by a wildcard, such as a menu's, may be partial. Work on each file may not. */
  private checkWildcard({ kind, field, fromProgram }: FileCall, omissions: Omissions | undefined): void {
    if (omissions && (kind !== 'search' || this.names.hasWildcards)) {
      omissions.reportHidden();
      if (omissions.shortfall) this.say('failed', omissions.shortfall.message);
    } else if (omissions) {
      this.untold = omissions;
      if (!fromProgram) this.searchGoesOn();
      if (omissions.shortfall) this.partial = { ...omissions.shortfall, field, opened: new Set() };
    } else if (this.partial && kind === 'open' && fieldMatches(this.partial.field, field)) {
      if (this.partial.opened.add(field).size >= this.partial.shown) this.say('failed', this.partial.message);
    }
  }

  /** The drive refuses the write, as if its disk were protected, so the guest needs no other handling. */
  private protects(letter: DriveLetter, call: FileCall, field: string, misreading: Misreading): boolean {
    const { word, message } = misreading;
    const files = this.filesOn(letter);
    const [spelling] = word.split('.');
    const keyOf = (each: string): string => `${letter}${call.user}:${each}`;
    const victim = files.find(
      (file) =>
        file.user === call.user &&
        fieldMatches(field, file.field) &&
        file.field.slice(STEM_LENGTH) !== TEMPORARY_TYPE &&
        !isBuiltFromSource(file, files, misreading) &&
        this.spellings.get(keyOf(file.field)) !== spelling &&
        this.names.leadingTo(file.field),
    );
    if (victim) {
      this.drives.changedByHost(letter);
      this.say(
        'failed',
        `${letter}:${printable(victim.name)} is left as it is, as the command does not name it (${message})`,
      );
    } else if (call.kind === 'make' || field === call.newField) this.spellings.set(keyOf(field), spelling);
    return victim !== undefined;
  }

  private exists(letter: DriveLetter, word: string): boolean {
    const folder = this.drives.volume(letter)?.files;
    if (folder) return folder.hasOddName(word);
    // Of the names that the CCP misreads, only these are at all common on a disk.
    return word.includes('_') && this.filesOn(letter).some(({ name }) => name === word || name.startsWith(`${word}.`));
  }

  private filesOn(letter: DriveLetter): CpmFile[] {
    const medium = this.drives.volume(letter)?.medium;
    try {
      return medium ? new FileSystem(medium).list() : [];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return [];
    }
  }

  private say(how: keyof FileEvents, message: string): void {
    if (!this.said.has(how + message)) this.events[how](message);
    this.said.add(how + message);
  }
}
