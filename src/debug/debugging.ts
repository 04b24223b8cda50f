import { InputError } from '../common/errors.ts';
import { RunError, Status } from '../common/run-error.ts';
import { writeHostFile } from '../host/files.ts';
import { checkOutputs } from '../host/output-file.ts';
import type { Program } from '../library/run/program.ts';
import type { Driver } from '../session/driver.ts';
import { NO_LINES, Recorder } from './coverage/recorder.ts';
import { checkCoveragePath, idleWarnings, writeCoverage } from './coverage/report.ts';
import { type ModuleTally, Tallies } from './coverage/tally.ts';
import { openTarget, type Target } from './engine/target.ts';
import { Monitor, type MonitorConsole } from './monitor/monitor.ts';
import { chromeProfile, profileTable } from './profile/formats.ts';
import { Profiler } from './profile/profiler.ts';
import { sourcesOf } from './symbols/module.ts';
import { symbolFilesBeside } from './symbols/read.ts';
import type { TraceKind } from './trace-kinds.ts';
import { Tracer } from './tracer.ts';

export interface DebugOptions {
  monitor?: boolean;
  trace?: TraceKind[];
  profile?: string;
  symbols?: string[];
  coverage?: string;
  /** The caller wants the tallies. */
  countsCoverage?: boolean;
  system?: boolean;
}

export interface DebugOutputs {
  console: MonitorConsole;
  trace(text: string): void;
  warn(message: string): void;
}

/** The monitor, traces, profiler and coverage of one machine. With none of them at work it runs at full speed. */
export class Debugging {
  /** Known after `finish`. */
  tallies: ModuleTally[] = [];
  private readonly target: Target;
  private readonly tracer: Tracer | undefined;
  private readonly profiler: Profiler | undefined;
  private readonly recorder: Recorder | undefined;
  private monitor: Monitor | undefined;
  private hasExited = false;

  /** `program` is the one that `run` starts. */
  constructor(
    private readonly driver: Driver,
    private readonly options: DebugOptions,
    private readonly outputs: DebugOutputs,
    program?: Program,
  ) {
    const { session } = driver;
    const { trace, profile, coverage, countsCoverage, system } = options;
    const needsLines = coverage !== undefined && program?.path !== undefined;
    const symbols = options.symbols ?? (needsLines ? symbolFilesBeside(program.path ?? '') : []);
    const target = openTarget(session, symbols, program, outputs.warn);
    const sources = sourcesOf(target.symbols.modules);
    const inputs = [...symbols, ...sources, ...(program?.path ? [program.path] : [])];
    if (coverage !== undefined && sources.length === 0) throw new InputError(NO_LINES);
    if (coverage !== undefined) checkCoveragePath(coverage, inputs);
    checkOutputs([{ option: '--profile', path: profile }], inputs);
    const foldsSystem = program !== undefined && !system;
    this.target = target;
    this.tracer = trace && new Tracer(target, trace, foldsSystem, outputs.trace);
    this.profiler = profile === undefined ? undefined : new Profiler(target, foldsSystem);
    // Without symbols, a script of a suite has nothing to add.
    this.recorder = coverage !== undefined || (countsCoverage && sources.length > 0) ? new Recorder(target) : undefined;
    if (this.tracer && trace?.some((kind) => kind !== 'disk')) target.stepper.add(this.tracer);
    if (this.profiler) target.stepper.add(this.profiler);
    if (this.recorder) driver.attachments.push(this.recorder);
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
    this.attachMonitor().controller.goal = ({ startsProgram }) => startsProgram;
  }

  /** Lets the user type with `keybuf`. False if there is no more to come. */
  async programWaits(): Promise<boolean> {
    if (!this.monitor) return false;
    this.monitor.controller.stop = { kind: 'waiting', text: 'the guest waits for a key; "keybuf" types, "x" ends' };
    await this.driver.onPause();
    return !this.hasExited || !this.driver.session.waiting;
  }

  async scriptEnded(): Promise<void> {
    do await this.driver.settle();
    while (await this.programWaits());
  }

  async finish(): Promise<void> {
    const { profile, coverage } = this.options;
    this.detachMonitor();
    this.tracer?.finish();
    this.tallies = this.recorder?.tallies() ?? [];
    if (this.profiler && profile !== undefined) {
      const [{ root }, { counts }] = [this.profiler, this.driver.session];
      writeHostFile(
        profile,
        /\.cpuprofile$/i.test(profile) ? chromeProfile(root, counts.emulatedSeconds) : profileTable(root, counts),
      );
    }
    if (coverage === undefined) return;
    const tallies = new Tallies();
    tallies.add(this.tallies);
    if (this.target.programs.ownName === undefined)
      for (const warning of idleWarnings(tallies)) this.outputs.warn(warning);
    await writeCoverage(coverage, tallies);
  }

  private attachMonitor(): Monitor {
    this.monitor ??= new Monitor(this.driver, this.target, this.outputs.console);
    return this.monitor;
  }

  private detachMonitor(): void {
    this.monitor?.controller.close();
    this.monitor = undefined;
  }
}
