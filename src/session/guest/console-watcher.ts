import type { Z80 } from '../../cpu/z80/z80.ts';
import { isWithinBios, z80Word } from './addresses.ts';
import type { CpmWatcherState, OutputSource } from './cpm-state.ts';
import type { KnownSystem } from './known-systems.ts';
import type { Complaints } from './memory-advice.ts';

export interface ConsoleEvents {
  output(bytes: Uint8Array, start: number, end: number, source: OutputSource): void;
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
  private readonly single = new Uint8Array(1);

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

  /** The same for several, on a system that does not print over its cursor. */
  biosCalledWith(characters: Uint8Array, start: number, end: number): void {
    const { state } = this;
    let next = start;
    while (next < end && (state.patchedCharacter !== null || state.phase === 'warmBoot'))
      this.biosCalled(characters[next++]);
    while (next < end) next = this.printedLine(characters, next, end);
  }

  /** A routine that a program has put in its place is. */
  patchCalled(character: number): void {
    this.state.patchedCharacter = character;
    if (!this.erasesCursor(character)) this.printed(character);
  }

  printed(byte: number): void {
    const { state, single } = this;
    single[0] = byte;
    if (state.phase === 'warmBoot' && (byte === ASTERISK || (byte === CR && state.line === ''))) {
      state.askedForKey = false;
      this.events.output(single, 0, 1, 'loader');
    } else this.printedLine(single, 0, 1);
  }

  /** Takes the bytes up to and with the first line feed, and gives the index after them. */
  private printedLine(bytes: Uint8Array, start: number, end: number): number {
    const { state } = this;
    let { line } = state;
    let cutOff = '';
    let next = start;
    let byte = 0;
    while (next < end && byte !== LF) {
      byte = bytes[next++];
      if (byte < BLANK) continue;
      if (line.length < MAX_LINE_LENGTH) line += String.fromCharCode(byte & 0x7f);
      else cutOff += String.fromCharCode(byte & 0x7f);
    }
    state.askedForKey = false;
    state.line = line;
    this.events.output(bytes, start, next, state.phase === 'program' ? 'program' : 'system');
    for (let index = 0; index < cutOff.length; index++) this.complaints.cutOff(line, cutOff[index]);
    if (byte === LF) this.lineEnded();
    return next;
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
