import { dirname } from 'node:path';
import { Status } from '../common/run-error.ts';
import { jsonText } from '../common/text.ts';
import { transcriptText } from '../console/transcript.ts';
import type { Debugging } from '../debug/debugging.ts';
import { statusOf, writeHostFile } from '../host/files.ts';
import { GrowingFile } from '../host/output-file.ts';
import type { MachineOptions } from '../library/equipment.ts';
import { guardFiles, guardOpenedFiles, type OtherFiles } from '../library/file-guard.ts';
import { openMachine } from '../library/open.ts';
import type { Program } from '../library/run/program.ts';
import { type Failure, failureOf } from '../script/failure.ts';
import type { CommandRecord } from '../script/runner.ts';
import type { Driver } from '../session/driver.ts';
import type { OutputSource } from '../session/guest/cpm-state.ts';
import { screenText } from '../session/output/screen-text.ts';
import type { Counts } from '../session/session.ts';
import type { Settings } from './options.ts';

export interface JobEvents {
  /** The transcript, or what `--output` asks for in its place. */
  print(content: string | Uint8Array): void;
  warn(message: string): void;
  failed(failure: Failure): void;
  /** The printer's text, unless `--printer` takes it. */
  printed?(text: string): void;
}

export interface Report extends Counts {
  status: number;
  reason: string;
  commands: CommandRecord[];
}

const MOST_HELD_CHARACTERS = 4096;

/** One machine from start to end, with the files that the options ask for: what `boot`, `run` and `test` share. */
export class Job {
  debugging: Debugging | undefined;
  /** What `run` runs. */
  program: Program | undefined;
  /** What the job reads and writes, beside the files that its options name. */
  files: OtherFiles = {};
  screenFilter: (text: string) => string = String;
  /** Nothing is written until the outputs are known to replace no input. */
  private outputs: 'unchecked' | 'refused' | 'allowed' = 'unchecked';
  protected driver: Driver | undefined;
  private printerFile: GrowingFile | undefined;
  private firstFailure: Failure | undefined;
  private readonly commands: CommandRecord[] = [];
  private printsScreen = false;
  /** Each key's echo would be a write of its own, so the text of one turn of the machine is printed together. */
  private heldText = '';

  constructor(
    public settings: Settings,
    private readonly events: JobEvents,
  ) {}

  /** Does `work`, which returns how it ended. Whatever happens, disks are saved and the report is written. */
  async perform(work: () => Promise<string | undefined>): Promise<Report> {
    let ending: string | undefined;
    try {
      await this.attempt(async () => {
        ending = await work();
      });
      if (this.outputs === 'refused') return this.report(ending);
      await this.attempt(() => this.debugging?.finish());
      await this.attempt(() => this.printScreen());
      await this.attempt(() => this.saveState());
    } finally {
      await this.attempt(() => this.driver?.close());
      if (this.outputs !== 'refused') await this.attempt(() => this.printerFile?.close());
    }
    await this.attempt(() => this.writeReport(ending));
    return this.report(ending);
  }

  /** Builds the machine. */
  async start(options: MachineOptions = {}): Promise<Driver> {
    const { settings } = this;
    const { printer, loadState, trace, profile, monitor, symbols } = settings;
    this.checkOutputs(options);
    this.driver = await openMachine({
      ...settings,
      state: loadState,
      onWarning: (message) => this.warn(message),
      onPrint: (text) => {
        this.printHeldText();
        if (this.printerFile) this.printerFile.append(text);
        else this.events.printed?.(text);
      },
      ...options,
    });
    guardOpenedFiles(this.driver.session, this.outputFiles, () => {
      this.outputs = 'refused';
    });
    if (printer !== undefined) this.printerFile = new GrowingFile(printer);
    if (trace || profile || monitor || symbols || settings.coverage || settings.countsCoverage)
      await this.debug(this.driver);
    return this.driver;
  }

  async debug(driver: Driver): Promise<Debugging> {
    this.debugging ??= (await import('./debug.ts')).startDebugging(driver, this.settings, this.events, this.program);
    return this.debugging;
  }

  /** Passes on the console output from `sources`, in the form that `--output` asks for. */
  printOutput(
    { session, attachments }: Driver,
    sources: OutputSource[],
    toText: (bytes: Uint8Array) => string = transcriptText,
  ): void {
    const { output } = this.settings;
    this.printsScreen = output === 'screen';
    if (this.printsScreen) return;
    session.output.listen((bytes, source) => {
      if (!sources.includes(source)) return;
      if (output === 'raw') this.events.print(bytes);
      else if (source !== 'loader') this.heldText += toText(bytes);
      if (this.debugging || this.heldText.length > MOST_HELD_CHARACTERS) this.printHeldText();
    });
    attachments.push({ turnEnded: () => this.printHeldText(), close: () => this.printHeldText() });
  }

  warn(message: string): void {
    this.printHeldText();
    this.events.warn(message);
  }

  get hasFailed(): boolean {
    return Boolean(this.firstFailure?.status);
  }

  record(command: CommandRecord): void {
    if (this.settings.report !== undefined) this.commands.push(command);
  }

  /** A "failure" with status 0 is a run cut short at the user's wish. It only gives the reason. */
  fail(failure: Failure): void {
    if (!this.firstFailure?.status) this.firstFailure = failure;
    if (failure.status !== Status.success) this.events.failed(failure);
  }

  /** Turns what the user can mend into a failure of the job. */
  async attempt(action: () => unknown): Promise<void> {
    try {
      await action();
    } catch (error) {
      const failure = failureOf(error);
      if (failure.message !== this.firstFailure?.message) this.fail(failure);
    }
  }

  private get outputFiles(): OtherFiles['outputs'] {
    const { report, printer, saveState, profile, coverage } = this.settings;
    // Coverage sees to a report's folder, and to one that is missing.
    const coverageFile = coverage && /[^/\\]$/.test(coverage) && statusOf(dirname(coverage)) ? coverage : undefined;
    return [
      ...(this.files.outputs ?? []),
      { option: '--report', path: report },
      { option: '--printer', path: printer },
      { option: '--save-state', path: saveState, holds: 'snapshot' },
      { option: '--profile', path: profile },
      { option: '--coverage', path: coverageFile },
    ];
  }

  private checkOutputs(options: MachineOptions): void {
    const { script, symbols = [] } = this.settings;
    const { inputs = [], commands } = this.files;
    this.outputs = 'refused';
    guardFiles(
      { ...this.settings, ...options },
      { outputs: this.outputFiles, inputs: [...inputs, script, ...symbols], commands },
    );
    this.outputs = 'allowed';
  }

  private printHeldText(): void {
    const text = this.heldText;
    this.heldText = '';
    if (text !== '') this.events.print(text);
  }

  private printScreen(): void {
    if (this.driver && this.printsScreen) this.events.print(`${this.screenFilter(screenText(this.driver.session))}\n`);
  }

  private async saveState(): Promise<void> {
    const path = this.settings.saveState;
    if (path === undefined || !this.driver) return;
    const { takeSnapshot } = await import('../library/snapshot.ts');
    writeHostFile(path, takeSnapshot(this.driver.session));
  }

  private report(ending: string | undefined): Report {
    const counts = this.driver?.session.counts ?? { z80TStates: 0, cpu6510Cycles: 0, emulatedSeconds: 0 };
    const { status = Status.success, message = ending ?? '', scriptLine } = this.firstFailure ?? {};
    const reason = scriptLine && status !== Status.success ? `line ${scriptLine.line}: ${message}` : message;
    return { status, reason, ...counts, commands: this.commands };
  }

  private writeReport(ending: string | undefined): void {
    const path = this.settings.report;
    if (path === undefined) return;
    if (this.outputs === 'unchecked') this.checkOutputs({});
    if (this.outputs === 'allowed') writeHostFile(path, jsonText(this.report(ending)));
  }
}
