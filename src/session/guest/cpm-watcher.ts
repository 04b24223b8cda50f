import { hex } from '../../common/text.ts';
import { petsciiToAscii } from '../../console/transcript.ts';
import type { Machine } from '../../machine/machine.ts';
import {
  BIOS_BYTES,
  Bios,
  CCP_BYTES,
  CURSOR_HIDDEN,
  isWithinBios,
  MAILBOX_DATA,
  Z80_OFFSET,
  z80Byte,
  z80Text,
  z80Word,
} from './addresses.ts';
import { BdosFunction } from './bdos-functions.ts';
import { BiosKeyboard } from './bios-keyboard.ts';
import { ConsoleWatcher } from './console-watcher.ts';
import { type CpmWatcherState, noSystem, type OutputSource } from './cpm-state.ts';
import { BUNDLED_SYSTEM, COMMODORE_SYSTEM, type KnownSystem, systemOfBios } from './known-systems.ts';
import { errorHandlersOf, findLayout, gateOf, isJump, jumpTarget, type Layout } from './layout.ts';
import { Complaints, memoryAdvice } from './memory-advice.ts';
import { guardedEntries, SystemGuard } from './system-guard.ts';

export interface CpmEvents {
  /** A system has been loaded and begins its sign-on. */
  started(): void;
  output(bytes: Uint8Array, start: number, end: number, source: OutputSource): void;
  failed(reason: string): void;
  /** The system is gone, and the machine cannot go on. */
  crashed(reason: string): void;
  advised(message: string): void;
  warmBooting(): void;
  disksReset(): void;
  bdosCalled(): void;
  programEnded(): void;
}

const TPA = 0x100;
const CCP_BUFFER = 6;
const CALL_SITE_BYTES = 8;
const CR = 0x0d;
const FORM_FEED = 0x0c;
const PETSCII_CLEAR = 0x93;
const FIRST_FAILURE_CODE = 0xff00;
const ASK_RETURN_CODE = 0xffff;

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
  private console: ConsoleWatcher;
  /** The CCP has read from the file that it last opened. */
  private hasSeenRead = false;

  constructor(
    private readonly machine: Machine,
    private readonly events: CpmEvents,
  ) {
    this.ram = machine.memory.ram;
    this.guard = new SystemGuard(machine);
    this.console = this.watchConsole();
  }

  get layout(): Layout | undefined {
    return this.state.layout ?? undefined;
  }

  get phase(): CpmWatcherState['phase'] {
    return this.state.phase;
  }

  /** The CCP or a program runs, and no boot. */
  get isUp(): boolean {
    return this.state.phase === 'ccp' || this.state.phase === 'program';
  }

  /** Where the jump table leads for console output. */
  get patchedOutput(): number {
    return this.state.patchedOutput;
  }

  /** The last BDOS call was for a line of input. */
  get readsLine(): boolean {
    return this.state.lineBuffer !== null;
  }

  /** The BIOS's console input has been called since it last printed. */
  get hasAskedForKey(): boolean {
    return this.state.askedForKey;
  }

  /** Whether it must hear of the next read of a file. */
  get followsReads(): boolean {
    return this.state.phase === 'ccp' && !this.hasSeenRead;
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
    this.console.printed(petscii === PETSCII_CLEAR ? FORM_FEED : (petsciiToAscii(petscii, true) ?? CR));
  }

  /** The arrivals at the BIOS's console output that were not reported. */
  outputPassed(characters: Uint8Array, start: number, end: number): void {
    this.guard.printed();
    this.console.biosCalledWith(characters, start, end);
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
    else if (address === layout.consoleOutput) this.outputCalled();
    else if (address === state.patchedOutput) this.console.patchCalled(this.machine.z80.c);
    else if (address === layout.consoleInput) state.askedForKey = true;
    else if (address === TPA) {
      if (state.phase === 'ccp') this.enterProgram();
    } else if (address === layout.warmBoot) {
      this.leaveProgram('warmBoot');
      this.events.warmBooting();
    } else if (layout.errorHandlers.includes(address) && state.phase !== 'warmBoot') state.bdosError = 'printing';
  }

  saveState(): CpmWatcherState {
    return { ...this.state, guard: this.guard.saveState() };
  }

  loadState(state: CpmWatcherState): void {
    this.state = { ...state };
    this.hasSeenRead = false;
    const bios = state.layout?.bios;
    this.system = state.isOurs ? BUNDLED_SYSTEM : COMMODORE_SYSTEM;
    this.console = this.watchConsole();
    this.guard.loadState(state.guard);
    if (state.phase === 'program') this.complaints.programStarted();
    this.keyboard = bios === undefined ? undefined : new BiosKeyboard(this.ram, bios, this.system);
    this.placeWatches();
  }

  private outputCalled(): void {
    this.guard.printed();
    this.console.biosCalled(this.machine.z80.c);
  }

  private watchConsole(): ConsoleWatcher {
    const { state, system, machine, ram, complaints, events } = this;
    return new ConsoleWatcher(state, system, { z80: machine.z80, ram }, complaints, {
      output: (bytes, start, end, source) => events.output(bytes, start, end, source),
      failed: (reason, forLackOfMemory) => events.failed(forLackOfMemory ? this.withAdvice(reason) : reason),
    });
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

  private bdosCalled(layout: Layout): void {
    const { state } = this;
    const { z80 } = this.machine;
    this.followPatches();
    if (state.phase === 'signOn' || state.phase === 'warmBoot') this.ccpLoaded(layout);
    else if (state.phase === 'program' && this.calledByCcp(layout)) this.leaveProgram('ccp');

    this.events.bdosCalled();
    const { c } = z80;
    state.lineBuffer = c === BdosFunction.readLine ? z80.de : null;
    if (c === BdosFunction.readLine || c === BdosFunction.open) state.showsFile = this.hasSeenRead = false;
    else if (c === BdosFunction.read && this.followsReads) {
      state.showsFile ||= this.readsForType(layout);
      this.hasSeenRead = true;
    } else if (c === BdosFunction.resetDisks) this.events.disksReset();
    else if (c === BdosFunction.returnCode && z80.de !== ASK_RETURN_CODE) state.returnCode = z80.de;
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
}
