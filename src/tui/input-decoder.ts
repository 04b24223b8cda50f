import { StringDecoder } from 'node:string_decoder';

/** A key of the user's keyboard, or a paste. */
export interface HostKey {
  /**
   * `character` and `paste` have a text. `alt` is an ESC that a character follows at once, which is how terminals
   * send Alt. The other names are `escape` and those in the tables below.
   */
  name: string;
  text: string;
  shift?: boolean;
  control?: boolean;
  /** It came with more text than fingers can type in one go. */
  inBurst?: boolean;
}

const ESC = '\x1b';
const PASTE_START = `${ESC}[200~`;
const PASTE_END = `${ESC}[201~`;
const BURST_LENGTH = 8;
/** How long a lone ESC, and a sequence that has clearly begun, wait for their rest. */
const ESCAPE_WAIT_MS = 150;
const SEQUENCE_WAIT_MS = 1000;

/** What follows ESC. The Linux console has `[[A` to `[[E`, and rxvt ends in `$` for Shift and `^` for Ctrl. */
const SEQUENCE = /^(?:\[\[[A-E]|\[[0-?]*[$@-Z^-~]|O[\d;]*[@-~])/;
const UNFINISHED_SEQUENCE = /^(?:\[\[|\[[0-?]*|O[\d;]*|)$/;

// biome-ignore format: a table
const BY_LETTER: Readonly<Record<string, string>> = {
  A: 'up', B: 'down', C: 'right', D: 'left', H: 'home', F: 'end', P: 'f1', Q: 'f2', R: 'f3', S: 'f4',
};
// biome-ignore format: a table
const BY_NUMBER: Readonly<Record<string, string>> = {
  1: 'home', 2: 'insert', 3: 'delete', 4: 'end', 5: 'pageUp', 6: 'pageDown', 7: 'home', 8: 'end',
  11: 'f1', 12: 'f2', 13: 'f3', 14: 'f4', 15: 'f5', 17: 'f6', 18: 'f7', 19: 'f8', 20: 'f9', 21: 'f10',
};
/** With application keys on, the keypad sends ESC O and its character plus 40h. */
const KEYPAD = /^O[Mj-y]$/;
const KEYPAD_OFFSET = 0x40;

function keyOf(sequence: string): HostKey | undefined {
  const final = sequence.slice(-1);
  if (KEYPAD.test(sequence))
    return { name: 'character', text: String.fromCharCode(final.charCodeAt(0) - KEYPAD_OFFSET) };
  if (sequence.startsWith('[[')) return { name: `f${'ABCDE'.indexOf(final) + 1}`, text: '' };
  const [number, modifiers = '1'] = sequence.slice(1, -1).split(';');
  const name = '~$^'.includes(final) ? BY_NUMBER[Number(number)] : BY_LETTER[final];
  const held = Number(modifiers) - 1;
  if (name === undefined) return undefined;
  return { name, text: '', shift: (held & 1) !== 0 || final === '$', control: (held & 4) !== 0 || final === '^' };
}

function withReturns(text: string): string {
  return text.replace(/\r?\n/g, '\r');
}

/** Turns the bytes from a terminal into keys, however they are cut into reads. blessed's own reader cannot. */
export class InputDecoder {
  private readonly utf8 = new StringDecoder('utf8');
  private pending = '';
  /** The pieces of a paste that has not ended yet. */
  private paste: string[] | undefined;
  private burstEndedInReturn = false;

  constructor(private readonly emit: (key: HostKey) => void) {}

  /** How long to wait for more bytes before calling `giveUp`, if any are expected. */
  get patienceMs(): number | undefined {
    if (this.paste || this.pending.length > 1) return SEQUENCE_WAIT_MS;
    return this.pending === '' ? undefined : ESCAPE_WAIT_MS;
  }

  write(bytes: Buffer): void {
    this.pending += this.utf8.write(bytes);
    for (let used = -1; used !== 0 && this.pending !== ''; ) {
      used = this.paste ? this.readPaste(this.paste) : this.pending[0] === ESC ? this.readEscape() : this.readText();
      this.pending = this.pending.slice(used);
    }
  }

  /** Takes what has come as all there is. */
  giveUp(): void {
    const { pending, paste } = this;
    this.pending = '';
    if (paste) this.endPaste([...paste, pending]);
    else if (pending !== '') {
      this.emit({ name: pending === ESC ? 'escape' : 'alt', text: '' });
      this.write(Buffer.from(pending.slice(1)));
    }
  }

  /** Each of these three returns how many characters it has used. */
  private readText(): number {
    const [run] = this.pending.split(ESC, 1);
    const inBurst = run.length >= BURST_LENGTH;
    const rest = this.burstEndedInReturn ? run.replace(/^\n/, '') : run;
    this.burstEndedInReturn = inBurst && run.endsWith('\r');
    for (const text of inBurst ? withReturns(rest) : rest) this.emit({ name: 'character', text, inBurst });
    return run.length;
  }

  private readEscape(): number {
    if (this.pending.startsWith(PASTE_START)) {
      this.paste = [];
      return PASTE_START.length;
    }
    const rest = this.pending.slice(1);
    const sequence = SEQUENCE.exec(rest)?.[0];
    if (sequence === undefined) {
      if (UNFINISHED_SEQUENCE.test(rest)) return 0;
      this.emit({ name: rest[0] > ' ' ? 'alt' : 'escape', text: '' });
      return 1;
    }
    const key = keyOf(sequence);
    if (key) this.emit(key);
    return 1 + sequence.length;
  }

  private readPaste(pieces: string[]): number {
    const end = this.pending.indexOf(PASTE_END);
    const length = end >= 0 ? end : Math.max(0, this.pending.length - PASTE_END.length);
    pieces.push(this.pending.slice(0, length));
    if (end < 0) return length;
    this.endPaste(pieces);
    return end + PASTE_END.length;
  }

  private endPaste(pieces: string[]): void {
    this.paste = undefined;
    this.emit({ name: 'paste', text: withReturns(pieces.join('')) });
  }
}
