import { RunError, Status } from '../common/run-error.ts';
import { hex, printable } from '../common/text.ts';
import { type Keystroke, textKeys } from '../console/keys.ts';
import type { TerminalScreen } from '../console/terminal-screen.ts';
import { CommodoreBus } from '../devices/commodore-bus.ts';
import { paceDrives } from '../devices/drive-pace.ts';
import type { CartridgeKind } from '../machine/cartridge.ts';
import { type Limits, Machine, type MachineState, type Outcome } from '../machine/machine.ts';
import type { MachineRoms } from '../machine/memory.ts';
import { tellDriveCount } from './drives/drive-count.ts';
import { Drives, type DrivesState, type StartDisks } from './drives/drives.ts';
import type { VolumeName } from './drives/volume.ts';
import { EventRouter } from './event-router.ts';
import type { CpmWatcherState } from './guest/cpm-state.ts';
import { CpmWatcher } from './guest/cpm-watcher.ts';
import { FileWatcher, type FileWatcherState } from './guest/file-watcher.ts';
import { cartridgeFor } from './guest/known-systems.ts';
import { NativeWatcher, type NativeWatcherState } from './guest/native-watcher.ts';
import { Watchdog, type WatchdogState } from './guest/watchdog.ts';
import { type KeyboardState, PatientKeyboard } from './input/patient-keyboard.ts';
import type { DriveLetter, SessionOptions } from './options.ts';
import { ConsoleOutput } from './output/console-output.ts';
import { TerminalLink, type TerminalLinkState } from './output/terminal-link.ts';

/** A debugger may also answer `paused`. */
export type Execute = (limits: Limits) => Outcome | 'paused';

export interface Counts {
  z80TStates: number;
  cpu6510Cycles: number;
  emulatedSeconds: number;
}

/** What the host hands to a session. */
export interface Equipment {
  roms: MachineRoms;
  disks: StartDisks;
  /** The default is the one that the disk in drive A is made for. */
  cartridge?: CartridgeKind;
}

export interface SessionState {
  machine: MachineState;
  drives: DrivesState;
  cpm: CpmWatcherState;
  files: FileWatcherState;
  native: NativeWatcherState;
  watchdog: WatchdogState;
  input: KeyboardState;
  terminal: TerminalLinkState | null;
  failures: string[];
}

const LOAD_AND_RUN = textKeys('LOAD"*",8\rRUN\r');
/** A 1541 takes 40 of the usual 120 seconds for a plain boot. */
const REAL_DRIVE_PATIENCE = 5;
const MOST_CLOSING_STEPS = 2_000_000;
const MOST_KEPT_FAILURES = 100;

/** A machine with its disks, watched and typed at by the host. It knows nothing of host time. */
export class Session {
  readonly roms: MachineRoms;
  readonly cartridge: CartridgeKind;
  readonly drives: Drives;
  readonly machine: Machine;
  readonly cpm: CpmWatcher;
  readonly files: FileWatcher;
  readonly native: NativeWatcher;
  readonly watchdog: Watchdog;
  readonly input: PatientKeyboard;
  readonly output = new ConsoleOutput();
  /** Runs the processors. A debugger puts its own loop here. */
  execute: Execute = (limits) => this.machine.run(limits);
  onKeyPressed: (key: Keystroke) => void = () => {};
  /** For a debugger, at the addresses that are watched, before the session has taken note. 100h and the BDOS are two. */
  onZ80Reached: ((address: number) => void) | undefined;
  readonly terminalLink: TerminalLink | undefined;
  /** The BDOS's echo of keys then counts as the system's output, and not the program's. */
  hidesEcho = false;
  private readonly router = new EventRouter(this);
  private failures: string[] = [];
  private ending: Error | undefined;
  private finalCounts: Counts | undefined;

  constructor(
    readonly options: SessionOptions,
    { roms, disks, cartridge }: Equipment,
  ) {
    const { video = 'ntsc', engine = 'auto', native = false, terminal = 'c64' } = options;
    this.roms = roms;
    this.drives = new Drives(options, disks);
    this.cartridge = cartridge ?? cartridgeFor(this.drives.volume('A')?.medium);
    const hardware = { roms, video, engine, cartridge: this.cartridge, autostart: !native };
    this.machine = new Machine({ ...hardware, bus: this.drives.bus });
    this.machine.observer = this.router;
    this.watchdog = new Watchdog(this.machine, () => printable(this.drives.volume('A')?.path ?? 'the disk in drive A'));
    if (options.driveSpeed === 'real') {
      paceDrives(this.drives, this.machine);
      this.watchdog.patienceSeconds *= REAL_DRIVE_PATIENCE;
    }
    this.input = new PatientKeyboard(
      this.machine,
      this.router,
      () => new Machine({ ...hardware, bus: new CommodoreBus() }),
    );
    this.native = new NativeWatcher(this.machine, (byte) => {
      if (!this.watchdog.booting) this.output.put(byte, 'program');
    });
    this.cpm = new CpmWatcher(this.machine, this.router);
    this.files = new FileWatcher(this.machine, this.cpm, this.drives, {
      warn: (message) => options.onWarning?.(message),
      failed: (reason) => this.fail(reason),
      ended: (error) => this.end(error),
    });
    this.terminalLink = terminal === 'c64' ? undefined : new TerminalLink(terminal, this.output);
    this.powerOn();
  }

  /** The 80-column terminal, if the user has chosen one. */
  get terminal(): TerminalScreen | undefined {
    return this.terminalLink?.screen;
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
    const z80Position = `the Z80 was at ${hex(z80.pc, 4)}h`;
    return activeProcessor === 'z80' ? z80Position : `${z80Position}, waiting for the 6510 at $${hex(cpu6510.pc, 4)}`;
  }

  /** Each key is pressed when the guest next waits for one. */
  type(keys: readonly Keystroke[]): void {
    this.input.queue.add(keys);
  }

  /** Notes a failure of the guest's work, which gives status 3. The machine goes on. */
  fail(reason: string): void {
    if (this.failures.length < MOST_KEPT_FAILURES) this.failures.push(reason);
  }

  get hasFailures(): boolean {
    return this.failures.length > 0;
  }

  /** The failures since the last call. */
  takeFailures(): string[] {
    return this.failures.splice(0);
  }

  /** For what watches the running machine: `advance` throws `error` when this instruction has ended. */
  end(error: Error): void {
    this.ending ??= error;
    this.machine.stop();
  }

  insert(letter: DriveLetter, name: VolumeName): void {
    const hadTwoDrives = this.drives.twoDrives;
    this.drives.insert(letter, name);
    if (this.cpm.layout && this.drives.twoDrives !== hadTwoDrives) tellDriveCount(this.drives, this.machine.memory);
  }

  /** Pulls the reset line. Disks stay in. */
  reset(): void {
    this.drives.swapTo('A');
    this.drives.bus.reset();
    this.machine.reset();
    this.input.clear();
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
    const { machine, files } = this;
    this.finalCounts = this.counts;
    for (let steps = 0; steps < MOST_CLOSING_STEPS && files.changesDirectory; steps++) machine.step();
    this.drives.close();
  }

  saveState(): SessionState {
    return {
      machine: this.machine.saveState(),
      drives: this.drives.saveState(),
      cpm: this.cpm.saveState(),
      files: this.files.saveState(),
      native: this.native.saveState(),
      watchdog: this.watchdog.saveState(),
      input: this.input.saveState(),
      terminal: this.terminalLink?.saveState() ?? null,
      failures: [...this.failures],
    };
  }

  loadState(state: SessionState): void {
    this.machine.loadState(state.machine);
    this.drives.loadState(state.drives);
    this.cpm.loadState(state.cpm);
    this.files.loadState(state.files);
    this.native.loadState(state.native);
    this.watchdog.loadState(state.watchdog);
    this.input.loadState(state.input);
    this.input.bios = this.cpm.keyboard;
    if (state.terminal) this.terminalLink?.loadState(state.terminal);
    this.failures = [...state.failures];
  }

  private runUntil(endCycles: number, idle: boolean): 'running' | 'waiting' | 'paused' {
    const { machine, input, native, watchdog } = this;
    const z80TStates = this.options.maxTStates ?? Infinity;
    const cpu6510Cycles = Math.ceil(z80TStates / 2);
    for (;;) {
      if (!input.serveScan(endCycles - machine.elapsedCycles, idle)) return 'running';
      if (input.openScan && input.starved) {
        if (watchdog.booting) throw watchdog.errorFor('its first file does not start CP/M');
        if (!idle) return 'waiting';
      }
      if (machine.z80.tStates >= z80TStates || machine.cpu6510.cycles >= cpu6510Cycles) {
        throw new RunError(Status.limitReached, `the limit of ${z80TStates} T-states was reached; ${this.position}`);
      }
      const { giveUpAtCycles } = watchdog;
      if (machine.elapsedCycles >= giveUpAtCycles)
        throw watchdog.errorFor('the system cannot read its disk, and retries for ever');
      if (machine.elapsedCycles >= endCycles) return 'running';

      input.openScan = undefined;
      const { nextPatrolCycles } = this.cpm.guard;
      const elapsedCycles = Math.min(endCycles, giveUpAtCycles, native.nextFrameCycles, nextPatrolCycles);
      const outcome = this.execute({
        elapsedCycles,
        z80TStates: Math.min(z80TStates, input.plan.nextStopTStates),
        cpu6510Cycles,
      });
      if (machine.elapsedCycles >= nextPatrolCycles) this.cpm.patrol();
      this.throwIfEnded(outcome);
      if (!input.machineStopped() && machine.elapsedCycles >= native.nextFrameCycles) {
        const frame = native.endFrame();
        // A routine that asks for no key may still watch RUN/STOP, which the KERNAL notes in its interrupt.
        if (frame !== 'noScan' || (input.queue.hasUrgentStop && native.runsRoutine))
          input.scan('kernal', frame === 'waits');
      }
      if (outcome === 'paused') return outcome;
    }
  }

  private throwIfEnded(outcome: ReturnType<Execute>): void {
    const { machine, watchdog, cpm, ending } = this;
    this.ending = undefined;
    if (ending) throw ending;
    if (outcome === 'halted')
      throw watchdog.errorFor(cpm.explain(`the Z80 halted at ${hex((machine.z80.pc - 1) & 0xffff, 4)}h`));
    if (outcome === 'jammed') throw watchdog.errorFor(cpm.explain(`the 6510 jammed at $${hex(machine.cpu6510.pc, 4)}`));
  }

  private powerOn(): void {
    this.terminal?.reset();
    this.router.cpmLeft();
    this.watchdog.poweredOn(!this.options.native);
    // Only our own KERNAL, which comes without BASIC, starts a disk by itself.
    if (this.watchdog.booting && this.roms.basic) this.type(LOAD_AND_RUN);
  }
}
