import anyAscii from 'any-ascii';
import { nativeChord } from '../console/key-table.ts';
import { type Chord, type Keystroke, NAMED_KEYS, textKeys } from '../console/keys.ts';
import { WORDSTAR_KEYS } from '../console/terminal-keys.ts';
import type { TerminalScreen } from '../console/terminal-screen.ts';
import type { HostKey } from './input-decoder.ts';

/** Whose codes the arrows and the keys around them send. */
export type ArrowKeys = 'c64' | 'wordstar' | 'terminal';

export interface KeyContext {
  /** No CP/M runs, and the KERNAL reads the keys. */
  native: boolean;
  /** The C64 shows its character set with both cases. */
  lowerCase: boolean;
  capsLock: boolean;
  /** The key before this one was `alt`. */
  alt: boolean;
  arrows: ArrowKeys;
  terminal: Pick<TerminalScreen, 'arrows' | 'fullScreen'> | undefined;
}

const BACKSPACE = 0x08;
const RUBOUT = 0x7f;
const HOME: Chord = { key: 0x33 };

const C64_KEYS: Readonly<Record<string, Keystroke>> = {
  up: NAMED_KEYS.UP,
  down: NAMED_KEYS.DOWN,
  left: NAMED_KEYS.LEFT,
  right: NAMED_KEYS.RIGHT,
  home: HOME,
  end: NAMED_KEYS.STOP,
  insert: { key: 0, shift: true },
  delete: NAMED_KEYS.DEL,
};
const WORDSTAR_WITH_CONTROL: Readonly<Record<string, keyof typeof WORDSTAR_KEYS>> = {
  left: 'wordLeft',
  right: 'wordRight',
  home: 'top',
  end: 'bottom',
};
/** The keys whose caps are not ASCII, and the codes that they have in its place. */
const KEY_CAPS: Readonly<Record<string, string>> = { '£': '\\', '↑': '^', '←': '_' };

/** Text as near as ASCII has it: `é` is typed as `e`, and a curly quote as a straight one. */
export function asciiKeys(text: string): number[] {
  return textKeys(text.replace(/\P{ASCII}/gu, (character) => KEY_CAPS[character] ?? anyAscii(character)));
}

function held(keystroke: Keystroke, { shift, control }: HostKey): Keystroke {
  if (typeof keystroke === 'number' || !(shift || control)) return keystroke;
  return { key: keystroke.key, shift: keystroke.shift || shift, control };
}

function nativeCharacter(text: string, { alt, lowerCase }: KeyContext): Keystroke[] {
  const capital = /^[A-Z]$/.test(text);
  return asciiKeys(text).map((code) => {
    const chord = nativeChord(code);
    if (chord && capital && (alt || lowerCase)) return { ...chord, shift: true };
    return chord && alt ? { ...chord, commodore: true } : code;
  });
}

function cpmCharacter(text: string, { capsLock, terminal }: KeyContext): Keystroke[] {
  // Terminals send either code for the key. Editors erase on RUBOUT only; the BDOS and BASIC do it tidily on BS.
  if (text === '\b' || text === '\x7f') return [terminal?.fullScreen ? RUBOUT : BACKSPACE];
  return asciiKeys(capsLock ? text.toUpperCase() : text);
}

function editingKey(key: HostKey, { native, arrows, terminal }: KeyContext): Keystroke[] {
  const { name } = key;
  if (native || arrows === 'c64') return name in C64_KEYS ? [held(C64_KEYS[name], key)] : [];
  const terminalCodes: Readonly<Record<string, string>> = { ...terminal?.arrows, delete: '\x7f' };
  const wordStarCodes: Readonly<Record<string, string>> = WORDSTAR_KEYS;
  if (arrows === 'terminal') return textKeys(terminalCodes[name] ?? '');
  return textKeys(wordStarCodes[(key.control && WORDSTAR_WITH_CONTROL[name]) || name] ?? '');
}

/** What a key of the user's types on the C64. */
export function keystrokesFor(key: HostKey, context: KeyContext): Keystroke[] {
  const { name, text } = key;
  if (name === 'paste') return asciiKeys(text);
  if (name === 'character') return context.native ? nativeCharacter(text, context) : cpmCharacter(text, context);
  if (name === 'escape') return [context.native ? NAMED_KEYS.STOP : NAMED_KEYS.ESC];
  if (name === 'alt') return context.native ? [] : [NAMED_KEYS.ESC];
  if (/^f[1-8]$/.test(name)) return [held(NAMED_KEYS[name.toUpperCase()], key)];
  return editingKey(key, context);
}
