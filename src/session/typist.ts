import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import { cpmChord, nativeChord } from '../console/key-table.ts';
import { type Chord, COMMODORE_TAP, type Keystroke, NO_KEY, textKeys } from '../console/keys.ts';
import type { Machine } from '../machine/machine.ts';
import { Bios, Z80_OFFSET, z80Byte, z80Word } from './addresses.ts';
import { Fingers, type FingersState } from './fingers.ts';

export interface TypistState {
  queue: Keystroke[];
  urgentKeys: number;
  fingers: FingersState;
}

/** The guest's key table has no key for a character. The character has been dropped. */
export class NoKeyError extends InputError {}

const KEY_TABLE_BYTES = 256;
const MOST_TRIAL_KEYS = 80;
/** What a waiting loop is likely to want, for when nothing is left to type. */
const LIKELY_KEYS = textKeys('\r YNQ1\x1b');

/** The keys that have yet to be typed. `bios` is the address of CP/M's BIOS, or undefined under the KERNAL alone. */
export class Typist {
  readonly fingers: Fingers;
  private queue: Keystroke[] = [];
  private position = 0;
  private urgentKeys = 0;

  constructor(private readonly machine: Machine) {
    this.fingers = new Fingers(machine);
  }

  get keysLeft(): number {
    return this.queue.length - this.position;
  }

  /** The next key is not to wait until the guest does. */
  get hasUrgentKey(): boolean {
    return this.urgentKeys > 0;
  }

  add(keys: readonly Keystroke[]): void {
    if (this.keysLeft === 0) this.clear();
    for (const key of keys) this.queue.push(key);
  }

  /** Puts keys before all others, to be pressed at the guest's next look at the keyboard. */
  addUrgent(keys: readonly Keystroke[]): void {
    this.queue.splice(this.position + this.urgentKeys, 0, ...keys);
    this.urgentKeys += keys.length;
  }

  /** Makes the next key urgent. */
  hurry(): void {
    this.urgentKeys = Math.max(this.urgentKeys, Math.min(1, this.keysLeft));
  }

  clear(): void {
    this.queue = [];
    this.position = 0;
    this.urgentKeys = 0;
  }

  /** Presses the next key and returns it. Undefined means that only modifiers went down, which no program sees. */
  pressNext(bios: number | undefined): Keystroke | undefined {
    const keystroke = this.queue[this.position];
    const chord = this.chordFor(keystroke, bios);
    if (typeof keystroke !== 'number' || chord !== COMMODORE_TAP) {
      this.position++;
      this.urgentKeys = Math.max(0, this.urgentKeys - 1);
    }
    if (!chord) throw new NoKeyError(`no key gives "${printable(String.fromCharCode(Number(keystroke)))}"`);
    this.fingers.press(chord);
    return chord.key === NO_KEY ? undefined : keystroke;
  }

  /** Chords with which to try out whether a loop wants a key. */
  trialChords(bios: number): Chord[] {
    const keys = this.keysLeft > 0 ? this.queue.slice(this.position, this.position + MOST_TRIAL_KEYS) : LIKELY_KEYS;
    let caps = this.caps(bios);
    return keys.flatMap((key) => {
      const chord = this.chordFor(key, bios, caps);
      if (chord !== COMMODORE_TAP) return chord ?? [];
      caps = !caps;
      return [chord, this.chordFor(key, bios, caps) ?? chord];
    });
  }

  caps(bios: number): boolean {
    return z80Byte(this.machine.memory.ram, bios + Bios.caps) !== 0;
  }

  saveState(): TypistState {
    return { queue: this.queue.slice(this.position), urgentKeys: this.urgentKeys, fingers: this.fingers.saveState() };
  }

  loadState(state: TypistState): void {
    this.clear();
    this.add(state.queue);
    this.urgentKeys = state.urgentKeys;
    this.fingers.loadState(state.fingers);
  }

  /** The table is read from the guest each time, as CONFIG may have changed it. */
  private chordFor(keystroke: Keystroke, bios: number | undefined, caps?: boolean): Chord | undefined {
    if (typeof keystroke !== 'number') return keystroke;
    if (bios === undefined) return nativeChord(keystroke);
    const { ram } = this.machine.memory;
    const table = (z80Word(ram, bios + Bios.keyTable) + Z80_OFFSET) & 0xffff;
    return cpmChord(keystroke, ram.subarray(table, table + KEY_TABLE_BYTES), caps ?? this.caps(bios));
  }
}
