import type { Z80 } from '../../cpu/z80/z80.ts';
import { isWithinBios, z80Word } from './addresses.ts';
import type { CpmWatcherState, OutputSource } from './cpm-state.ts';
import type { KnownSystem } from './known-systems.ts';
import type { Complaints } from './memory-advice.ts';

export interface ConsoleEvents {
  output(byte: number, source: OutputSource): void;
  /** The CCP has printed one of its failures. */
  failed(reason: string, forLackOfMemory: boolean): void;
}

const MAX_LINE_LENGTH = 160;
const CR = 0x0d;
const LF = 0x0a;
const BLANK = 0x20;
const ASTERISK = 0x2a;

/** Follows what one loaded CP/M prints: who prints it, the current line, and the CCP's complaints. */
export class ConsoleWatcher {
  constructor(
    private readonly state: CpmWatcherState,
    private readonly system: KnownSystem,
    private readonly guest: { z80: Z80; ram: Uint8Array },
    private readonly complaints: Complaints,
    private readonly events: ConsoleEvents,
  ) {}

  /** The BIOS's own routine is about to print. */
  biosCalled(character: number): void {
    if (this.state.patchedCharacter !== character && !this.erasesCursor(character)) this.printed(character);
    this.state.patchedCharacter = null;
  }

  /** A routine that a program has put in its place is. */
  patchCalled(character: number): void {
    this.state.patchedCharacter = character;
    if (!this.erasesCursor(character)) this.printed(character);
  }

  printed(byte: number): void {
    const { state } = this;
    state.askedForKey = false;
    if (state.phase === 'warmBoot' && (byte === ASTERISK || (byte === CR && state.line === ''))) {
      this.events.output(byte, 'loader');
      return;
    }
    this.events.output(byte, state.phase === 'program' ? 'program' : 'system');
    if (byte === LF) this.lineEnded();
    else if (byte < BLANK) return;
    else if (state.line.length < MAX_LINE_LENGTH) state.line += String.fromCharCode(byte & 0x7f);
    else this.complaints.cutOff(state.line, String.fromCharCode(byte & 0x7f));
  }

  private lineEnded(): void {
    const { phase, line, showsFile, lineBuffer } = this.state;
    const { prompt, failures } = this.system.ccp;
    const isMessage = phase === 'ccp' && !showsFile && !prompt.test(line);
    const failure = isMessage ? failures.find((each) => each.line.test(line)) : undefined;
    this.complaints.lineEnded(line);
    // A line that the editing keys have continued must not pass for a message.
    this.state.line = phase === 'ccp' && lineBuffer !== null ? ' ' : '';
    if (failure) this.events.failed(line + failure.explanation, failure.forLackOfMemory === true);
  }

  private erasesCursor(character: number): boolean {
    if (!this.system.printsOverCursor) return false;
    const caller = z80Word(this.guest.ram, this.guest.z80.sp);
    if (!isWithinBios(caller, this.state.layout?.bios)) return false;
    if (character !== BLANK) this.state.biosPrinter = caller;
    return caller !== this.state.biosPrinter;
  }
}
