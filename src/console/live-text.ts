const ESCAPE = '\x1b';
const LONGEST_SEQUENCE = 64;
/** Colours, moves, erasing, the scrolling region, the cursor's saving and showing, and the question where it is. */
const HARMLESS = /^(\[[\d;]*[@A-HJ-MPSTXdfmrsu]|\[\?(7|25)[hl]|\[6n|[78DEM])$/;
const UNFINISHED = /^(\[[ -?]*|[ -/]+)$/;
const STRING_STARTS = ']P^_X';
/** Undoes all that such sequences can leave behind, with the cursor kept where it is. */
const RESTORE = `${ESCAPE}[0m${ESCAPE}[?25h${ESCAPE}[?7h`;
const WHOLE_SCREEN = `${ESCAPE}7${ESCAPE}[r${ESCAPE}8`;

/**
 * Console bytes for a person's own terminal: text, the keys of line editing, and ANSI's sequences for the screen. No
 * sequence gets through that could set a title, touch the clipboard or change what the keys send.
 */
export class LiveText {
  /** What must be written at the end, to leave the terminal as it was. */
  ending = '';
  /** What has followed ESC so far, or null outside a sequence. */
  private sequence: string | null = null;
  private inString = false;

  convert(bytes: Uint8Array): string {
    let text = '';
    for (const byte of bytes) {
      const character = String.fromCharCode(byte & 0x7f);
      if (character === ESCAPE) this.begin('');
      else if ('\x18\x1a'.includes(character) || (this.inString && '\x07\n'.includes(character))) this.begin(null);
      else if (this.inString || character === '\x7f') continue;
      else if (character < ' ') text += '\b\t\n\r'.includes(character) ? character : '';
      else text += this.sequence === null ? character : this.continueSequence(this.sequence + character);
    }
    return text;
  }

  private begin(sequence: string | null): void {
    this.sequence = sequence;
    this.inString = false;
  }

  private continueSequence(sequence: string): string {
    if (UNFINISHED.test(sequence)) {
      this.sequence = sequence.slice(0, LONGEST_SEQUENCE);
      return '';
    }
    this.sequence = null;
    this.inString = STRING_STARTS.includes(sequence[0]);
    if (sequence.length > LONGEST_SEQUENCE || !HARMLESS.test(sequence)) return '';
    if (sequence.endsWith('r')) this.ending = WHOLE_SCREEN + RESTORE;
    this.ending ||= RESTORE;
    return ESCAPE + sequence;
  }
}
