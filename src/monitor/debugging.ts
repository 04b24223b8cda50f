import { RunError, Status } from '../common/run-error.ts';
import { writeHostFile } from '../host/files.ts';
import type { Driver } from '../session/driver.ts';
import { Monitor, type MonitorConsole } from './monitor.ts';
import { chromeProfile, profileTable } from './profile-formats.ts';
import { Profiler } from './profiler.ts';
import { Stepper } from './stepper.ts';
import { readSymbolFile } from './symbol-file.ts';
import { Symbols } from './symbols.ts';
import type { TraceKind } from './trace-kinds.ts';
import { Tracer } from './tracer.ts';

export interface DebugOptions {
  monitor?: boolean;
  trace?: TraceKind[];
  profile?: string;
  symbols?: string[];
}

const TPA = 0x100;

/** The monitor, the traces and the profiler of one machine. With none of them at work it runs at full speed. */
export class Debugging {
  private readonly stepper: Stepper;
  private readonly symbols: Symbols;
  private readonly tracer: Tracer | undefined;
  private readonly profiler: Profiler | undefined;
  private monitor: Monitor | undefined;
  private hasExited = false;

  constructor(
    private readonly driver: Driver,
    private readonly options: DebugOptions,
    private readonly console: MonitorConsole,
    writeTrace: (text: string) => void,
  ) {
    const { session } = driver;
    const { trace, profile, symbols = [] } = options;
    this.stepper = new Stepper(session);
    this.symbols = new Symbols(session, symbols.flatMap(readSymbolFile));
    this.tracer = trace && new Tracer(session, this.symbols, trace, writeTrace);
    this.profiler = profile === undefined ? undefined : new Profiler(session, this.symbols);
    if (this.tracer && trace?.some((kind) => kind !== 'disk')) this.stepper.add(this.tracer);
    if (this.profiler) this.stepper.add(this.profiler);
    // Held lines must not lag behind the guest's output.
    if (this.tracer) session.output.listen(() => this.tracer?.flush());
    driver.onPause = async () => {
      if ((await this.openMonitor()) === 'quit') throw new RunError(Status.success, 'the user quit');
    };
  }

  async openMonitor(): Promise<'resume' | 'quit'> {
    this.tracer?.flush();
    const outcome = await this.attachMonitor().open();
    this.hasExited = outcome === 'exit';
    const isIdle = this.hasExited && this.monitor?.controller.breakpoints.byNumber.size === 0;
    if (outcome === 'ended' || isIdle) this.detachMonitor();
    return outcome === 'quit' ? outcome : 'resume';
  }

  /** Has the monitor open at the program's first instruction. */
  stopAtProgram(): void {
    this.attachMonitor().controller.goal = (_, pc) => pc.space === 'z80' && pc.address === TPA;
  }

  /** Lets the user type with `keybuf`. False if there is no more to come. */
  async programWaits(): Promise<boolean> {
    if (!this.monitor) return false;
    this.monitor.controller.reason = 'the guest waits for a key; "keybuf" types, "x" ends';
    await this.driver.onPause();
    return !this.hasExited || !this.driver.session.waiting;
  }

  async scriptEnded(): Promise<void> {
    do await this.driver.settle();
    while (await this.programWaits());
  }

  finish(): void {
    this.detachMonitor();
    this.tracer?.finish();
    const path = this.options.profile;
    if (!this.profiler || path === undefined) return;
    const { root } = this.profiler;
    const { emulatedSeconds } = this.driver.session.counts;
    writeHostFile(path, /\.cpuprofile$/i.test(path) ? chromeProfile(root, emulatedSeconds) : profileTable(root));
  }

  private attachMonitor(): Monitor {
    if (this.monitor) return this.monitor;
    // The translator must let go of the RAM's marks before the history takes them.
    this.driver.session.machine.z80.allowTranslation(false);
    this.monitor = new Monitor(this.driver, this.symbols, this.console);
    this.stepper.add(this.monitor.controller);
    return this.monitor;
  }

  private detachMonitor(): void {
    if (!this.monitor) return;
    this.monitor.controller.history.close();
    this.stepper.remove(this.monitor.controller);
    this.monitor = undefined;
  }
}
