import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/text.ts';
import { cpmChord, nativeChord } from '../../console/key-table.ts';
import { type Chord, COMMODORE_TAP, CONTROL_C, type Keystroke, NAMED_KEYS } from '../../console/keys.ts';
import type { BiosKeyboard } from '../guest/bios-keyboard.ts';

export interface KeyQueueState {
  keys: Keystroke[];
  urgentKeys: number;
}

/** The guest's key table has no key for a character. The character has been dropped. */
export class NoKeyError extends InputError {}

function chordFor(keystroke: Keystroke, bios: BiosKeyboard | undefined): Chord | undefined {
  if (typeof keystroke !== 'number') return keystroke;
  return bios ? cpmChord(keystroke, bios.keyTable, bios.caps) : nativeChord(keystroke);
}

/** The keys that have yet to be typed. */
export class KeyQueue {
  private keys: Keystroke[] = [];
  private position = 0;
  private urgentKeys = 0;

  get length(): number {
    return this.keys.length - this.position;
  }

  /** The next key is not to wait until the guest does. */
  get hasUrgentKey(): boolean {
    return this.urgentKeys > 0;
  }

  get hasUrgentStop(): boolean {
    const next = this.keys[this.position];
    return this.hasUrgentKey && (next === CONTROL_C || next === NAMED_KEYS.STOP);
  }

  get hasPatientKey(): boolean {
    return this.length > this.urgentKeys;
  }

  add(keys: readonly Keystroke[]): void {
    if (this.length === 0) this.clear();
    for (const key of keys) this.keys.push(key);
  }

  /** Puts keys before all that wait, to be pressed at the guest's next looks at the keyboard. */
  addUrgent(keys: readonly Keystroke[]): void {
    if (keys.length === 0) return;
    const end = this.position + this.urgentKeys;
    this.keys = [...this.keys.slice(this.position, end), ...keys, ...this.keys.slice(end)];
    this.position = 0;
    this.urgentKeys += keys.length;
  }

  clear(): void {
    this.keys = [];
    this.position = 0;
    this.urgentKeys = 0;
  }

  upcoming(count: number): Keystroke[] {
    return this.keys.slice(this.position, this.position + count);
  }

  /** The next chord, and the key that it is for. A letter in the other case first takes a tap of the Commodore key. */
  take(bios: BiosKeyboard | undefined): { keystroke: Keystroke; chord: Chord } {
    const keystroke = this.keys[this.position];
    const chord = chordFor(keystroke, bios);
    if (typeof keystroke !== 'number' || chord !== COMMODORE_TAP) {
      this.position++;
      this.urgentKeys = Math.max(0, this.urgentKeys - 1);
    }
    if (!chord) throw new NoKeyError(`no key gives "${printable(String.fromCharCode(Number(keystroke)))}"`);
    return { keystroke, chord };
  }

  saveState(): KeyQueueState {
    return { keys: this.upcoming(Infinity), urgentKeys: this.urgentKeys };
  }

  loadState({ keys, urgentKeys }: KeyQueueState): void {
    this.clear();
    this.add(keys);
    this.urgentKeys = Math.min(urgentKeys, keys.length);
  }
}
