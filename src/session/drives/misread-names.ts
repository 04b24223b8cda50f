import { ccpField, fieldMatches, misreadingOf, patternTest, STEM_LENGTH } from '../../disk/names.ts';

/** A word of a command that CP/M takes for another name than it spells. */
export interface Misreading {
  /** In upper case, without a drive. */
  word: string;
  /** What CP/M makes of it. */
  field: string;
  message: string;
  /** It spells the name of a file that exists, so it is surely meant as one. */
  namesFile: boolean;
}

/** Their arguments are file names and nothing else. */
const NAME_COMMANDS = ['DIR', 'ERA', 'SAVE', 'TYPE', 'ED'];
/** They take `_` for `=`, which on old terminals was an arrow. */
const ARROW_COMMANDS = ['REN', 'PIP'];
/** Where programs split their arguments. */
const SEPARATOR = /[=,[(/]/;
/** A comment or a redirection after a whole name, or a mark with nothing after it. */
const AFTER_NAME = /(?<=\.[^;<>]*)[;<>].*|[;<>]$/;

/** Most commands hold nothing but names that fit, and are spared the closer look. */
const PLAIN_LINE = /^(?:(?:[A-P]:)?[A-Z\d]{1,8}(?:\.[A-Z\d]{1,3})?(?: +|$))*$/;

function withoutDrive(word: string): string {
  return word.replace(/^[A-P]\d{0,2}:/, '');
}

function stemOf(field: string): string {
  return field.slice(0, STEM_LENGTH);
}

/** The names in one command line: those that CP/M reads as they are written, and those that it does not. */
export class CommandNames {
  misreadings: Misreading[] = [];
  readonly hasWildcards: boolean = false;
  private readonly plainWords: string[] = [];

  /** `exists` is asked only about words that CP/M would misread. */
  constructor(line: string, exists: (word: string) => boolean) {
    if (PLAIN_LINE.test(line)) return;
    const words = line.toUpperCase().trim().split(/ +/).map(withoutDrive);
    const [command] = words;
    const hasArrow = ARROW_COMMANDS.includes(command) && !line.includes('=');
    this.hasWildcards = /[*?]/.test(line);
    for (const word of words) {
      const namesFile = misreadingOf(word) !== undefined && exists(word);
      const bare = word.replace(AFTER_NAME, '');
      const parts = (hasArrow ? bare.replace('_', '=') : bare).split(SEPARATOR).map(withoutDrive);
      if (namesFile) this.note(word, true);
      else if (NAME_COMMANDS.includes(command)) this.note(bare, false);
      else {
        for (const part of parts) this.note(part, misreadingOf(part) !== undefined && exists(part));
        // The CCP itself splits at fewer characters.
        if (parts.length > 1 && !hasArrow && !/[=:]/.test(bare)) this.note(bare, false);
      }
    }
  }

  /** A program that uses a name as it is written has read the line for itself. */
  guestUses(field: string): void {
    const stem = stemOf(field).trimEnd();
    const isAsWritten = ({ word, field: misread }: Misreading): boolean =>
      word.split('.')[0] === stem && (stemOf(misread) !== stemOf(field) || patternTest(word)(field));
    this.misreadings = this.misreadings.filter((misreading) => !isAsWritten(misreading));
  }

  /** The word that leads CP/M to a file that the line does not name, if any does. */
  leadingTo(field: string): Misreading | undefined {
    return this.misreadings.find(({ word, field: misread }) => {
      const isExact = fieldMatches(misread, field);
      // A program adds types of its own to a stem.
      const isStemCut = stemOf(ccpField(word)).trimEnd() !== word.split('.')[0] && !/^[^*]*\*+(\.|$)/.test(word);
      const sharesStem = (other: string): boolean => fieldMatches(stemOf(other).padEnd(field.length, '?'), field);
      if (!(isExact || (isStemCut && sharesStem(misread))) || patternTest(word)(field)) return false;
      return !this.plainWords.some((plain) =>
        isExact && plain.includes('.') ? fieldMatches(ccpField(plain), field) : sharesStem(ccpField(plain)),
      );
    });
  }

  private note(word: string, namesFile: boolean): void {
    const message = misreadingOf(word);
    const field = ccpField(word);
    if (message === undefined) this.plainWords.push(word);
    else if (namesFile || (field.trim() !== '' && !word.includes(':')))
      this.misreadings.push({ word, field, message, namesFile });
  }
}
