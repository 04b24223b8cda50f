import { InputError } from '../common/errors.ts';
import { RunError, Status } from '../common/run-error.ts';
import { hex, printable } from '../common/text.ts';
import { type Keystroke, RETURN, textKeys } from '../console/keys.ts';
import { TerminalScreen, type TerminalScreenState } from '../console/terminal-screen.ts';
import { bundledRoms } from '../host/firmware.ts';
import { type Roms, readRoms } from '../host/roms.ts';
import { Machine, type MachineObserver, type MachineState } from '../machine/machine.ts';
import { IO_TYPE, isWithinBios, MAILBOX_COMMAND, MailboxCommand, TWO_DRIVES } from './addresses.ts';
import { CpmWatcher, type CpmWatcherState } from './cpm-watcher.ts';
import { Drives, type DrivesState } from './drives.ts';
import { FileWatcher, type FileWatcherState } from './file-watcher.ts';
import { KeyboardInput, type KeyboardInputState } from './keyboard-input.ts';
import { NativeWatcher, type NativeWatcherState } from './native-watcher.ts';
import { checkOptions, type DiskSource, DRIVE_LETTERS, type DriveLetter, type SessionOptions } from './options.ts';
import { ConsoleOutput } from './output.ts';

export type Limits = Parameters<Machine['run']>[0];
/** A debugger may also answer `paused`. */
export type Execute = (limits: Limits) => ReturnType<Machine['run']> | 'paused';

export interface Counts {
  z80TStates: number;
  cpu6510Cycles: number;
  emulatedSeconds: number;
}

interface Progress {
  /** From power-on until the CCP's first BDOS call, unless the user wants the READY prompt. */
  booting: boolean;
  /** When a boot or a disk transfer is given up. Commodore's code would retry for ever. */
  giveUpAtCycles: number | null;
  z80ReadKeyboard: boolean;
  failures: string[];
  terminalAnswers: string;
}

export interface SessionState {
  progress: Progress;
  machine: MachineState;
  drives: DrivesState;
  cpm: CpmWatcherState;
  files: FileWatcherState;
  native: NativeWatcherState;
  input: KeyboardInputState;
  terminal: TerminalScreenState | null;
}

const GIVE_UP_SECONDS = 120;
const LOAD_AND_RUN = textKeys('LOAD"*",8\rRUN\r');
const SWAP_PROMPT = /^Insert disk ([AB]) into drive 0, press return/;
const MOST_CLOSING_STEPS = 2_000_000;
const MOST_KEPT_FAILURES = 100;
const MOST_KEPT_ANSWER_BYTES = 256;

/** A machine with its disks, watched and typed at by the host. It knows nothing of host time. */
export class Session implements MachineObserver {
  readonly roms: Roms;
  readonly drives: Drives;
  readonly machine: Machine;
  readonly cpm: CpmWatcher;
  readonly files: FileWatcher;
  readonly native: NativeWatcher;
  readonly input: KeyboardInput;
  readonly output = new ConsoleOutput();
  /** The 80-column terminal, if the user has chosen one. */
  readonly terminal: TerminalScreen | undefined;
  /** Runs the processors. A debugger puts its own loop here. */
  execute: Execute = (limits) => this.machine.run(limits);
  onKeyPressed: (key: Keystroke) => void = () => {};
  private finalCounts: Counts | undefined;
  private progress: Progress = {
    booting: false,
    giveUpAtCycles: null,
    z80ReadKeyboard: false,
    failures: [],
    terminalAnswers: '',
  };

  constructor(readonly options: SessionOptions) {
    checkOptions(options);
    const { video = 'ntsc', engine = 'auto', native = false, terminal = 'c64' } = options;
    this.roms = options.savedRoms ?? (options.roms === undefined ? bundledRoms() : readRoms(options.roms));
    this.drives = new Drives(options);
    this.machine = new Machine({ roms: this.roms, video, engine, bus: this.drives.bus, autostart: !native });
    this.machine.observer = this;
    this.input = new KeyboardInput(this.machine, {
      waitBegan: () => this.waitBegan(),
      keyPressed: (key) => this.keyPressed(key),
    });
    this.native = new NativeWatcher(this.machine, (byte) => {
      if (!this.progress.booting) this.output.put(byte, 'program');
    });
    this.files = new FileWatcher(this.machine, (drive, user, field) =>
      this.drives.volume(DRIVE_LETTERS[drive])?.fileNamed?.(user, field),
    );
    this.drives.unfinished = (ending) => this.files.unfinished(ending, this.cpm.layout);
    this.cpm = new CpmWatcher(this.machine, {
      started: () => this.cpmStarted(),
      output: (byte, source) => {
        this.input.activity();
        this.output.put(byte, source);
      },
      failed: (reason) => {
        if (this.progress.failures.length < MOST_KEPT_FAILURES) this.progress.failures.push(reason);
      },
      warmBooting: () => {
        this.input.detector.programEnded();
        this.giveUpLater();
        this.drives.refresh();
      },
      bdosCalled: () => this.files.bdosCalled(),
      programEnded: () => this.files.programEnded(),
      disksReset: () => this.drives.disksLoggedOut(),
    });
    if (terminal !== 'c64') this.terminal = this.connectTerminal(new TerminalScreen(terminal));
    this.powerOn();
  }

  get counts(): Counts {
    if (this.finalCounts) return this.finalCounts;
    const { z80, cpu6510, elapsedCycles, cyclesPerSecond } = this.machine;
    return { z80TStates: z80.tStates, cpu6510Cycles: cpu6510.cycles, emulatedSeconds: elapsedCycles / cyclesPerSecond };
  }

  /** The guest waits for a key, and none is left to type. */
  get waiting(): boolean {
    return this.input.starved;
  }

  /** What waits is the CCP, or the READY prompt of a machine that was started for it. */
  get atPrompt(): boolean {
    return this.waiting && (this.cpm.readsCommand || (this.options.native === true && this.native.atReadyPrompt));
  }

  /** Where the processors are, for a message about a hang. */
  get position(): string {
    const { z80, cpu6510, activeProcessor } = this.machine;
    const z80Place = `the Z80 was at ${hex(z80.pc, 4)}h`;
    return activeProcessor === 'z80' ? z80Place : `${z80Place}, waiting for the 6510 at $${hex(cpu6510.pc, 4)}`;
  }

  /** Each key is pressed when the guest next waits for one. */
  type(keys: readonly Keystroke[]): void {
    this.input.typist.add(keys);
  }

  /** What CP/M has reported as failed since the last call. */
  takeFailures(): string[] {
    return this.progress.failures.splice(0);
  }

  insert(letter: DriveLetter, source: DiskSource): void {
    const hadTwoDrives = this.drives.twoDrives;
    this.drives.insert(letter, source);
    if (this.cpm.layout && this.drives.twoDrives !== hadTwoDrives) this.configureDrives();
  }

  /** Pulls the reset line. Disks stay in. */
  reset(): void {
    this.drives.swapTo('A');
    this.drives.bus.reset();
    this.machine.reset();
    this.input.typist.clear();
    this.input.typist.fingers.lift();
    this.powerOn();
  }

  /**
   * Runs for about `cycles` of emulated time, or, unless told to `idle` on, until the guest waits with nothing to type.
   * How a run is cut into calls changes no result. Throws RunError if the machine cannot go on.
   */
  advance(cycles: number, idle: boolean = false): 'running' | 'waiting' | 'paused' {
    try {
      return this.runUntil(this.machine.elapsedCycles + cycles, idle);
    } finally {
      this.output.flush();
    }
  }

  /** Saves and releases the disks. A change to a directory is first allowed to finish, which the counts do not show. */
  close(): void {
    const { machine, files, cpm } = this;
    this.finalCounts = this.counts;
    for (let steps = 0; steps < MOST_CLOSING_STEPS && files.changesDirectory(cpm.layout); steps++) machine.step();
    this.drives.close();
  }

  saveState(): SessionState {
    return {
      progress: structuredClone(this.progress),
      machine: this.machine.saveState(),
      drives: this.drives.saveState(),
      cpm: this.cpm.saveState(),
      files: this.files.saveState(),
      native: this.native.saveState(),
      input: this.input.saveState(),
      terminal: this.terminal?.saveState() ?? null,
    };
  }

  loadState(state: SessionState): void {
    this.progress = structuredClone(state.progress);
    this.machine.loadState(state.machine);
    this.drives.loadState(state.drives);
    this.cpm.loadState(state.cpm);
    this.files.loadState(state.files);
    this.native.loadState(state.native);
    this.input.loadState(state.input);
    this.input.bios = this.cpm.layout?.bios;
    if (state.terminal) this.terminal?.loadState(state.terminal);
  }

  switchedTo(processor: 'z80' | '6510'): void {
    if (processor === 'z80') {
      if (this.cpm.phase === 'ccp' || this.cpm.phase === 'program') this.progress.giveUpAtCycles = null;
      return;
    }
    const command = this.machine.memory.ram[MAILBOX_COMMAND];
    if (command === MailboxCommand.screen) this.cpm.screenRequested();
    if (this.native.active) this.native.z80Called();
    else if (command === MailboxCommand.scanKeys) {
      if (this.input.scan('mailbox', this.cpm.isBlocked)) this.machine.stop();
    } else if (command === MailboxCommand.reset) this.leaveCpm();
    else if (command !== MailboxCommand.printerStatus) {
      this.input.activity();
      if (command <= MailboxCommand.write && this.progress.giveUpAtCycles === null) this.giveUpLater();
    }
  }

  z80Reached(address: number): void {
    this.cpm.reached(address);
    if (this.progress.booting && this.cpm.phase === 'ccp') this.progress.booting = false;
  }

  cpu6510Reached(address: number): void {
    this.native.reached(address);
  }

  /**
   * The registers are known only between instructions, so the scan is dealt with after this one.
   * Our BIOS glances at the matrix between its scans, which matters only to a key that must not wait.
   */
  z80ReadKeyboard(): void {
    const { bios, typist } = this.input;
    if (isWithinBios(this.machine.z80.pc, bios) && !(typist.hasUrgentKey && typist.fingers.phase === 'up')) return;
    this.progress.z80ReadKeyboard = true;
    this.machine.stop();
  }

  private runUntil(endCycles: number, idle: boolean): 'running' | 'waiting' | 'paused' {
    const { machine, input, native, progress } = this;
    const z80TStates = this.options.maxTStates ?? Infinity;
    const cpu6510Cycles = Math.ceil(z80TStates / 2);
    for (;;) {
      input.serveScan();
      if (input.atOpenScan && input.starved) {
        if (progress.booting) throw this.bootFailure('its first file does not start CP/M');
        if (!idle) return 'waiting';
      }
      if (machine.z80.tStates >= z80TStates || machine.cpu6510.cycles >= cpu6510Cycles) {
        throw new RunError(Status.limitReached, `the limit of ${z80TStates} T-states was reached; ${this.position}`);
      }
      const giveUpAtCycles = progress.giveUpAtCycles ?? Infinity;
      if (machine.elapsedCycles >= giveUpAtCycles)
        throw this.stopped('the system cannot read its disk, and retries for ever');
      if (machine.elapsedCycles >= endCycles) return 'running';

      input.leaveScan();
      const elapsedCycles = Math.min(endCycles, giveUpAtCycles, native.nextFrameCycles);
      const outcome = this.execute({ elapsedCycles, z80TStates, cpu6510Cycles });
      if (outcome === 'halted') throw this.stopped(`the Z80 halted at ${hex((machine.z80.pc - 1) & 0xffff, 4)}h`);
      if (outcome === 'jammed') throw this.stopped(`the 6510 jammed at $${hex(machine.cpu6510.pc, 4)}`);
      if (progress.z80ReadKeyboard) {
        progress.z80ReadKeyboard = false;
        input.scan('z80');
      } else if (machine.elapsedCycles >= native.nextFrameCycles) {
        const waits = native.endFrame();
        if (machine.activeProcessor === '6510') input.scan('kernal', waits);
      }
      if (outcome === 'paused') return outcome;
    }
  }

  private connectTerminal(terminal: TerminalScreen): TerminalScreen {
    this.output.listen((bytes, source) => terminal.writeConsole(bytes, source));
    // Output is passed on at times that depend on the host, so answers are kept until the guest waits.
    terminal.onAnswer = (text) => {
      if (this.progress.terminalAnswers.length < MOST_KEPT_ANSWER_BYTES) this.progress.terminalAnswers += text;
    };
    return terminal;
  }

  private powerOn(): void {
    this.terminal?.reset();
    this.leaveCpm();
    this.progress.booting = !this.options.native;
    if (!this.progress.booting) return;
    this.giveUpLater();
    // Only our own KERNAL starts a disk by itself.
    if (this.options.roms !== undefined) this.input.typist.add(LOAD_AND_RUN);
  }

  private leaveCpm(): void {
    this.cpm.forgetSystem();
    this.native.setActive(true);
    this.input.bios = undefined;
    this.input.activity();
    this.progress.giveUpAtCycles = null;
    this.machine.stop();
  }

  private cpmStarted(): void {
    this.native.setActive(false);
    this.input.bios = this.cpm.layout?.bios;
    this.input.typist.fingers.lift();
    this.configureDrives();
    this.machine.stop();
  }

  /** Tells a loaded system how many drives it has. */
  configureDrives(): void {
    const { memory } = this.machine;
    const { twoDrives } = this.drives;
    if (twoDrives === undefined) return;
    if (twoDrives) this.drives.swapTo('A');
    memory.writeRam(IO_TYPE, (memory.ram[IO_TYPE] & ~TWO_DRIVES) | (twoDrives ? TWO_DRIVES : 0));
  }

  private giveUpLater(): void {
    this.progress.giveUpAtCycles = this.machine.elapsedCycles + GIVE_UP_SECONDS * this.machine.cyclesPerSecond;
  }

  private waitBegan(): void {
    this.cpm.waitBegan();
    this.files.waitBegan(this.cpm.readsCommand);
    this.output.flush();
    this.input.typist.addUrgent(textKeys(this.progress.terminalAnswers));
    this.progress.terminalAnswers = '';
    // A warm boot may wait for a disk for as long as the user likes.
    if (!this.progress.booting) this.progress.giveUpAtCycles = null;
    const letter = SWAP_PROMPT.exec(this.cpm.line)?.[1];
    if (letter === undefined) return;
    this.cpm.forgetLine();
    const changes = this.drives.twoDrives === false || (this.machine.memory.ram[IO_TYPE] & TWO_DRIVES) === 0;
    if (changes && this.drives.swapTo(letter === 'A' ? 'A' : 'B')) this.input.typist.addUrgent([RETURN]);
  }

  private keyPressed(key: Keystroke): void {
    this.output.flush();
    this.cpm.keyPressed();
    this.onKeyPressed(key);
    if (this.native.active && typeof key === 'number') this.native.keyPressed(key);
  }

  private stopped(cause: string): Error {
    return this.progress.booting ? this.bootFailure(cause) : new RunError(Status.machineStopped, cause);
  }

  private bootFailure(cause: string): InputError {
    return new InputError(
      `${printable(this.drives.volume('A')?.path ?? 'the disk in drive A')} does not boot: ${cause}`,
    );
  }
}
