import { FIELD_LENGTH, fieldMatches } from '../../disk/names.ts';
import type { DriveLetter } from '../options.ts';
import type { FileCall } from './folder-files.ts';
import type { FilePattern, Unfinished } from './volume.ts';

/** Each file is its name field, its drive's letter and its user's number. A field alone stands for any drive and user. */
export interface OpenFilesState {
  /** Made by the running program, and not yet closed. */
  made: string[];
  /** Written since the last close. */
  written: string[];
  /** Erased, perhaps to be made anew. These may have wildcards. */
  erased: string[];
  /** Made by a program that ended without closing them. */
  abandoned: string[];
}

const MOST_KEPT_FILES = 512;

function added(files: string[], file: string): string[] {
  return files.includes(file) ? files : [...files.slice(1 - MOST_KEPT_FILES), file];
}

function fits(pattern: string, file: string): boolean {
  const [one, other] = [pattern.slice(FIELD_LENGTH), file.slice(FIELD_LENGTH)];
  return fieldMatches(pattern, file) && (one === other || one === '' || other === '');
}

function patternsOn(letter: DriveLetter, files: string[]): FilePattern[] {
  return files
    .filter((file) => (file[FIELD_LENGTH] ?? letter) === letter)
    .map((file) => ({
      field: file.slice(0, FIELD_LENGTH),
      user: file.length > FIELD_LENGTH ? Number(file.slice(FIELD_LENGTH + 1)) : undefined,
    }));
}

/** The files that the guest is at work on, which the host must not save as they are. */
export class OpenFiles {
  state: OpenFilesState = { made: [], written: [], erased: [], abandoned: [] };

  follow(letter: DriveLetter, { kind, user, field, newField }: FileCall): void {
    const { state } = this;
    const file = `${field}${letter}${user}`;
    switch (kind) {
      case 'make':
        this.take('abandoned', file);
        state.made = added(state.made, file);
        break;
      case 'write':
        if (this.take('abandoned', file)) state.made = added(state.made, file);
        state.written = added(state.written, file);
        break;
      case 'erase':
        for (const list of ['made', 'written', 'abandoned'] as const) this.take(list, file);
        state.erased = added(state.erased, file);
        break;
      case 'rename': {
        const renamed = `${newField}${letter}${user}`;
        this.finish(renamed);
        this.take('abandoned', renamed);
        for (const list of ['made', 'written', 'abandoned'] as const) {
          if (this.take(list, file)) state[list] = added(state[list], renamed);
        }
        break;
      }
      case 'close':
        this.finish(file);
    }
  }

  commandEnded(): void {
    const { made, abandoned } = this.state;
    this.state = { made: [], written: [], erased: [], abandoned: made.reduce(added, abandoned) };
  }

  /** At the `ending` only a file that was never closed is withheld: the rest is as a real disk would have it. */
  unfinished(letter: DriveLetter, ending: boolean): Unfinished {
    const { made, written, erased, abandoned } = this.state;
    return {
      changing: ending ? [] : patternsOn(letter, [...written, ...erased]),
      unclosed: patternsOn(letter, [...made, ...abandoned]),
      changingDirectory: false,
    };
  }

  private finish(file: string): void {
    const { state } = this;
    for (const list of ['made', 'written'] as const) this.take(list, file);
    state.erased = state.erased.filter((pattern) => !fits(pattern, file));
  }

  /** Removes the files that fit from a list, and tells whether there were any. */
  private take(list: keyof OpenFilesState, pattern: string): boolean {
    const { length } = this.state[list];
    if (length > 0) this.state[list] = this.state[list].filter((file) => !fits(pattern, file));
    return this.state[list].length < length;
  }
}
