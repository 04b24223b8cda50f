import { hex } from '../../common/text.ts';
import { petsciiToAscii } from '../../console/transcript.ts';
import type { Machine } from '../../machine/machine.ts';
import {
  BIOS_BYTES,
  Bios,
  CCP_BYTES,
  CURSOR_HIDDEN,
  isWithinBios,
  MAILBOX_COMMAND,
  MAILBOX_DATA,
  Z80_OFFSET,
  z80Byte,
  z80Text,
  z80Word,
} from './addresses.ts';
import { BdosFunction } from './bdos-functions.ts';
import { BiosKeyboard } from './bios-keyboard.ts';
import { BUNDLED_SYSTEM, COMMODORE_SYSTEM, type KnownSystem, systemOfBios } from './known-systems.ts';
import { errorHandlersOf, findLayout, gateOf, isJump, jumpTarget, type Layout } from './layout.ts';
import { Complaints, memoryAdvice } from './memory-advice.ts';
import { guardedEntries, SystemGuard, type SystemGuardState, unguarded } from './system-guard.ts';

/** `loader` is a warm boot's row of asterisks; `system` is the sign-on, the CCP and the echo of commands. */
export type OutputSource = 'loader' | 'system' | 'program';

export interface CpmEvents {
  /** A system has been loaded and begins its sign-on. */
  started(): void;
  output(byte: number, source: OutputSource): void;
  failed(reason: string): void;
  /** The system is gone, and the machine cannot go on. */
  crashed(reason: string): void;
  advised(message: string): void;
  warmBooting(): void;
  disksReset(): void;
  bdosCalled(): void;
  programEnded(): void;
}

export interface CpmWatcherState {
  layout: Layout | null;
  isOurs: boolean;
  guard: SystemGuardState;
  /** The CCP as it was loaded, to tell it from a program that has taken its place. */
  pristineCcp: Uint8Array;
  phase: 'signOn' | 'warmBoot' | 'ccp' | 'program';
  /** The console's current line, cut to MAX_LINE_LENGTH. */
  line: string;
  /** The buffer of the BDOS's line input, while that is the last call. */
  lineBuffer: number | null;
  showsFile: boolean;
  /** The BIOS's console input has been called since the last output. */
  askedForKey: boolean;
  returnCode: number;
  bdosError: 'none' | 'printing' | 'reported';
  /** Where the CCP goes on when the program returns. A program that ends by jumping to the BDOS leaves it this. */
  programReturn: number;
  patchedOutput: number;
  /** The character that a patch was last given, which it may pass on to the BIOS's own routine. */
  patchedCharacter: number | null;
  /** Where in the BIOS the last character of its own messages came from. */
  biosPrinter: number;
}

const TPA = 0x100;
const CCP_BUFFER = 6;
const MAX_LINE_LENGTH = 160;
const CALL_SITE_BYTES = 8;
const CR = 0x0d;
const LF = 0x0a;
const FORM_FEED = 0x0c;
const BLANK = 0x20;
const ASTERISK = 0x2a;
const PETSCII_CLEAR = 0x93;
const FIRST_FAILURE_CODE = 0xff00;
const ASK_RETURN_CODE = 0xffff;

function noSystem(): CpmWatcherState {
  return {
    layout: null,
    isOurs: false,
    guard: unguarded(),
    pristineCcp: new Uint8Array(),
    phase: 'signOn',
    line: '',
    lineBuffer: null,
    showsFile: false,
    askedForKey: false,
    returnCode: 0,
    bdosError: 'none',
    programReturn: 0,
    patchedOutput: 0,
    patchedCharacter: null,
    biosPrinter: 0,
  };
}

/** Follows any CP/M 2.2 by the addresses that its Z80 reaches, and changes nothing in it. */
export class CpmWatcher {
  /** The loaded system. */
  system: KnownSystem = COMMODORE_SYSTEM;
  /** Undefined while there is no CP/M. */
  keyboard: BiosKeyboard | undefined;
  readonly guard: SystemGuard;
  private state: CpmWatcherState = noSystem();
  private watched: number[] = [];
  private readonly complaints = new Complaints(() => this.advise());
  private readonly ram: Uint8Array;
  private readonly passed = (c: number): void => {
    if (this.state.layout) this.consoleOutputReached(this.state.layout, c);
  };

  constructor(
    private readonly machine: Machine,
    private readonly events: CpmEvents,
  ) {
    this.ram = machine.memory.ram;
    this.guard = new SystemGuard(machine);
  }

  get layout(): Layout | undefined {
    return this.state.layout ?? undefined;
  }

  get phase(): CpmWatcherState['phase'] {
    return this.state.phase;
  }

  get line(): string {
    return this.state.line;
  }

  /** The last BDOS call was the CCP's for a command, and not for the answer to a question. */
  get readsCommand(): boolean {
    const { layout, lineBuffer, phase, line } = this.state;
    return (
      phase === 'ccp' &&
      layout !== null &&
      lineBuffer === layout.ccp + CCP_BUFFER &&
      !line.startsWith(this.system.ccp.question)
    );
  }

  /** The BIOS shows the cursor for as long as it waits for a key. SOFT80 also does so after each character. */
  get isBlocked(): boolean {
    return this.state.askedForKey && this.ram[CURSOR_HIDDEN] === 0;
  }

  /** How many characters the BDOS's line input takes, while it is at work. */
  get lineCapacity(): number | undefined {
    return this.state.lineBuffer === null ? undefined : z80Byte(this.ram, this.state.lineBuffer);
  }

  /** The BDOS has reported an error and wants a key. */
  get inBdosError(): boolean {
    return this.state.bdosError === 'reported';
  }

  /** The Z80 has left a character for the screen. From a BIOS that we do not know yet, it begins a sign-on. */
  screenRequested(): void {
    const { pc } = this.machine.z80;
    const known = this.state.layout;
    this.guard.signOfLife();
    // A larger system's BDOS may have taken the place of the known jump table.
    if (known && isWithinBios(pc, known.bios) && isJump(this.ram, known.bios)) return;
    const layout = findLayout(this.ram, pc);
    if (!layout) return;
    const { isOurs } = systemOfBios(z80Text(this.ram, layout.bios, BIOS_BYTES));
    this.loadState({ ...noSystem(), layout, isOurs, patchedOutput: layout.consoleOutput });
    this.events.started();
    const petscii = this.ram[MAILBOX_DATA];
    this.output(petscii === PETSCII_CLEAR ? FORM_FEED : (petsciiToAscii(petscii, true) ?? CR));
  }

  /**
   * The 6510 has shown a character. Until the guest next asks it for something else, more of them change nothing that
   * depends on the time, so the machine may gather them.
   */
  screenServed(): void {
    const { layout } = this.state;
    if (!layout || this.system.printsOverCursor || !isWithinBios(this.machine.z80.pc, layout.bios)) return;
    this.machine.expedite({ commandAddress: MAILBOX_COMMAND, watch: layout.consoleOutput, passed: this.passed });
  }

  /** Programs redirect console output by patching the jump table. */
  followPatches(): void {
    const { state } = this;
    if (!state.layout) return;
    const target = jumpTarget(this.ram, (gateOf(this.ram, state.layout) ?? state.layout).bios + Bios.consoleOutput);
    if (target === state.patchedOutput) return;
    state.patchedOutput = target;
    this.placeWatches();
  }

  /** The guest waits for a key. An error message is complete by then. */
  waitBegan(): void {
    this.complaints.consider(this.state.line);
    if (this.state.bdosError !== 'printing') return;
    this.state.bdosError = 'reported';
    this.events.failed(this.state.line);
  }

  /** Call when `guard.nextPatrolCycles` has come. */
  patrol(): void {
    const { layout, phase } = this.state;
    if (layout && phase === 'program' && this.guard.patrol(layout, this.system))
      this.events.crashed(this.withAdvice('the program has overwritten the system, and has crashed'));
  }

  /** Adds to the cause of a halt what is known of the program's crash. */
  explain(cause: string): string {
    const { layout, phase } = this.state;
    const crash = layout && phase === 'program' && this.guard.describeCrash(layout, this.system);
    return crash ? this.withAdvice(`${cause}, ${crash}`) : cause;
  }

  keyPressed(): void {
    this.state.bdosError = 'none';
  }

  forgetLine(): void {
    this.state.line = '';
  }

  forgetSystem(): void {
    this.loadState(noSystem());
  }

  reached(address: number): void {
    const { state } = this;
    const { layout } = state;
    if (!layout) return;
    // The machine may gather the arrivals for output, so nothing about them can depend on their time.
    if (
      state.phase === 'program' &&
      address !== layout.consoleOutput &&
      this.guard.isRuinedAt(address, layout, this.system)
    ) {
      this.events.crashed(
        this.withAdvice(`the program overwrote the system and then called it at ${hex(address, 4)}h`),
      );
    } else if (address === layout.bdosEntry) this.bdosCalled(layout);
    else if (address === layout.consoleOutput) this.consoleOutputReached(layout, this.machine.z80.c);
    else if (address === state.patchedOutput) {
      state.patchedCharacter = this.machine.z80.c;
      if (!this.erasesCursor(layout)) this.output(state.patchedCharacter);
    } else if (address === layout.consoleInput) state.askedForKey = true;
    else if (address === TPA) {
      if (state.phase === 'ccp') this.enterProgram();
    } else if (address === layout.warmBoot) {
      this.machine.expedite(undefined);
      this.leaveProgram('warmBoot');
      this.events.warmBooting();
    } else if (layout.errorHandlers.includes(address) && state.phase !== 'warmBoot') state.bdosError = 'printing';
  }

  saveState(): CpmWatcherState {
    return { ...this.state, guard: this.guard.saveState() };
  }

  loadState(state: CpmWatcherState): void {
    this.state = { ...state };
    const bios = state.layout?.bios;
    this.system = state.isOurs ? BUNDLED_SYSTEM : COMMODORE_SYSTEM;
    this.guard.loadState(state.guard);
    if (state.phase === 'program') this.complaints.programStarted();
    this.keyboard = bios === undefined ? undefined : new BiosKeyboard(this.ram, bios, this.system);
    this.placeWatches();
  }

  private placeWatches(): void {
    const { layout, patchedOutput } = this.state;
    const { z80 } = this.machine;
    const wanted = layout
      ? [
          TPA,
          layout.bdosEntry,
          layout.warmBoot,
          layout.consoleInput,
          layout.consoleOutput,
          patchedOutput,
          ...layout.errorHandlers,
          ...guardedEntries(this.ram, layout),
        ]
      : [];
    for (const address of this.watched) if (!wanted.includes(address)) z80.unwatch(address);
    for (const address of wanted) if (!this.watched.includes(address)) z80.watch(address);
    this.watched = wanted;
  }

  private withAdvice(reason: string): string {
    const advice = this.state.layout && memoryAdvice(this.ram, this.state.layout, this.system);
    return advice ? `${reason} (${advice})` : reason;
  }

  private advise(): void {
    const { layout, phase } = this.state;
    const advice = layout && phase === 'program' && memoryAdvice(this.ram, layout, this.system);
    if (advice) this.events.advised(`the program seems to be out of memory (${advice})`);
  }

  private enterProgram(): void {
    this.state.phase = 'program';
    this.state.programReturn = z80Word(this.ram, this.machine.z80.sp);
    this.guard.programStarted();
    this.complaints.programStarted();
  }

  private consoleOutputReached(layout: Layout, c: number): void {
    this.guard.printed();
    if (this.state.patchedCharacter !== c && !this.erasesCursor(layout)) this.output(c);
    this.state.patchedCharacter = null;
  }

  private bdosCalled(layout: Layout): void {
    const { state } = this;
    const { z80 } = this.machine;
    this.followPatches();
    if (state.phase === 'signOn' || state.phase === 'warmBoot') this.ccpLoaded(layout);
    else if (state.phase === 'program' && this.calledByCcp(layout)) this.leaveProgram('ccp');

    this.events.bdosCalled();
    const { c } = z80;
    state.lineBuffer = c === BdosFunction.readLine ? z80.de : null;
    if (c === BdosFunction.readLine || c === BdosFunction.open) state.showsFile = false;
    else if (c === BdosFunction.read && state.phase === 'ccp') state.showsFile ||= this.readsForType(layout);
    else if (c === BdosFunction.resetDisks) this.events.disksReset();
    else if (c === BdosFunction.returnCode && z80.de !== ASK_RETURN_CODE) state.returnCode = z80.de;
  }

  private erasesCursor({ bios }: Layout): boolean {
    if (!this.system.printsOverCursor) return false;
    const { sp, c } = this.machine.z80;
    const caller = z80Word(this.ram, sp);
    if (!isWithinBios(caller, bios)) return false;
    if (c !== BLANK) this.state.biosPrinter = caller;
    return caller !== this.state.biosPrinter;
  }

  /** A warm boot may bring another disk's CCP and BDOS. */
  private ccpLoaded(layout: Layout): void {
    const start = layout.ccp + Z80_OFFSET;
    this.state.phase = 'ccp';
    this.state.pristineCcp = this.ram.slice(start, start + CCP_BYTES);
    const { bdosEntry } = gateOf(this.ram, layout) ?? layout;
    this.state.layout = { ...layout, errorHandlers: errorHandlersOf(this.ram, bdosEntry) };
    this.guard.systemLoaded(layout);
    this.placeWatches();
  }

  private calledByCcp({ ccp }: Layout): boolean {
    // An address that the CCP has left on the stack says nothing once a program has overwritten the CCP.
    const offset = z80Word(this.ram, this.machine.z80.sp) - ccp;
    if (offset < CALL_SITE_BYTES || offset >= CCP_BYTES || ccp + offset === this.state.programReturn) return false;
    const site = this.state.pristineCcp.subarray(offset - CALL_SITE_BYTES, offset);
    return site.every((byte, index) => byte === z80Byte(this.ram, ccp + offset - CALL_SITE_BYTES + index));
  }

  /** What TYPE shows is text, however much it looks like an error message. */
  private readsForType({ ccp }: Layout): boolean {
    const command = z80Text(this.ram, ccp + CCP_BUFFER + 2, z80Byte(this.ram, ccp + CCP_BUFFER + 1));
    return /^\s*TYPE\s/i.test(command) && z80Text(this.ram, this.machine.z80.de + 1, 11) !== '$$$     SUB';
  }

  private leaveProgram(phase: 'ccp' | 'warmBoot'): void {
    const { returnCode, bdosError, line } = this.state;
    this.complaints.programEnded(line);
    Object.assign(this.state, { phase, line: '', lineBuffer: null, returnCode: 0, bdosError: 'none' });
    this.events.programEnded();
    if (bdosError === 'printing') this.events.failed(line);
    if (returnCode >= FIRST_FAILURE_CODE)
      this.events.failed(`the program failed with return code ${hex(returnCode, 4)}h`);
  }

  private output(byte: number): void {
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
    if (!failure) return;
    const reason = line + failure.explanation;
    this.events.failed(failure.forLackOfMemory ? this.withAdvice(reason) : reason);
  }
}
