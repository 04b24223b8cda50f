import { COMMODORE_TAP, type Keystroke } from '../console/keys.ts';
import { readDisplay } from '../machine/display.ts';
import type { Session } from '../session/session.ts';
import type { HostKey } from './input-decoder.ts';
import { type ArrowKeys, keystrokesFor } from './key-map.ts';
import { TypeAhead } from './type-ahead.ts';

/** The user's keyboard as the C64's. */
export class Keyboard {
  arrows: ArrowKeys;
  readonly typeAhead: TypeAhead;
  /** The user has switched caps on. Otherwise letters arrive as they are typed, whatever mode CP/M began in. */
  private capsLock = false;
  private alt = false;

  constructor(private readonly session: Session) {
    this.arrows = session.terminal ? 'wordstar' : 'c64';
    this.typeAhead = new TypeAhead(session);
  }

  /** CP/M's caps mode, while there is a CP/M. */
  get caps(): boolean | undefined {
    return this.session.cpm.keyboard?.caps;
  }

  handle(key: HostKey): void {
    const { session, capsLock, alt, arrows } = this;
    const native = session.native.active && session.options.native === true;
    const lowerCase = native && readDisplay(session.machine).lowerCase;
    const keystrokes = keystrokesFor(key, { native, lowerCase, capsLock, alt, arrows, terminal: session.terminal });
    this.alt = key.name === 'alt';
    if (key.name === 'f9') this.press(COMMODORE_TAP);
    else if (key.name === 'pageUp' && keystrokes.length === 0) this.pressRestore();
    else this.typeAhead.add(keystrokes, key.name === 'paste' || key.inBurst ? 'pasted' : 'typed', performance.now());
  }

  press(keystroke: Keystroke): void {
    if (keystroke === COMMODORE_TAP) this.capsLock = this.caps === false;
    this.typeAhead.add([keystroke], 'typed', performance.now());
  }

  pressRestore(): void {
    this.session.machine.pressRestore();
  }
}
