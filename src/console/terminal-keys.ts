import { type Keystroke, NAMED_KEYS, textKeys } from './keys.ts';

/**
 * WordStar's editing keys, which Turbo Pascal and most other CP/M editors share. They know nothing of a terminal's
 * own arrow keys, whose ESC they take for a command.
 */
export const WORDSTAR_KEYS = {
  up: '\x05',
  down: '\x18',
  left: '\x13',
  right: '\x04',
  wordLeft: '\x01',
  wordRight: '\x06',
  home: '\x11S',
  end: '\x11D',
  top: '\x11R',
  bottom: '\x11C',
  pageUp: '\x12',
  pageDown: '\x03',
  insert: '\x16',
  delete: '\x07',
} as const;

const ARROWS = ['up', 'down', 'left', 'right'] as const;

/** `keys` as they are typed at an 80-column terminal, where `<UP>`, `<DOWN>`, `<LEFT>` and `<RIGHT>` are WordStar's. */
export function terminalKeys(keys: readonly Keystroke[]): Keystroke[] {
  return keys.flatMap((key): Keystroke | Keystroke[] => {
    const arrow = ARROWS.find((name) => NAMED_KEYS[name.toUpperCase()] === key);
    return arrow ? textKeys(WORDSTAR_KEYS[arrow]) : key;
  });
}
