import { Status } from '../common/run-error.ts';
import { jsonText } from '../common/text.ts';
import { transcriptText } from '../console/transcript.ts';
import { writeHostFile } from '../host/files.ts';
import { checkWritable, GrowingFile } from '../host/output-file.ts';
import type { Debugging } from '../monitor/debugging.ts';
import { type Failure, failureOf } from '../script/failure.ts';
import { type CommandRecord, ScriptRunner, validateScript } from '../script/runner.ts';
import type { Script } from '../script/script.ts';
import type { OutputSource } from '../session/cpm-watcher.ts';
import { Dialogue } from '../session/dialogue.ts';
import { openSession } from '../session/open.ts';
import type { SessionOptions } from '../session/options.ts';
import { screenText } from '../session/screenshot.ts';
import type { Counts } from '../session/session.ts';
import { withBootLine } from './boot-line.ts';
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

/** One machine from start to end, with the files that the options ask for: what `boot`, `run` and `test` share. */
export class Job {
  debugging: Debugging | undefined;
  private dialogue: Dialogue | undefined;
  private printerFile: GrowingFile | undefined;
  private firstFailure: Failure | undefined;
  private readonly commands: CommandRecord[] = [];
  private printsScreen = false;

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
      await this.attempt(() => this.debugging?.finish());
      await this.attempt(() => this.printScreen());
      await this.attempt(() => this.saveState());
    } finally {
      await this.attempt(() => this.dialogue?.session.close());
      await this.attempt(() => this.printerFile?.close());
    }
    await this.attempt(() => this.writeReport(ending));
    return this.report(ending);
  }

  /** Builds the machine. */
  async start(options: Partial<SessionOptions> = {}): Promise<Dialogue> {
    const { settings } = this;
    const { printer, report, saveState, profile, loadState, trace, monitor, symbols } = settings;
    for (const path of [report, saveState, profile]) if (path !== undefined) checkWritable(path);
    const session = await openSession({
      ...settings,
      state: loadState,
      onWarning: (message) => this.events.warn(message),
      onPrint: (text) => (this.printerFile ? this.printerFile.append(text) : this.events.printed?.(text)),
      ...options,
    });
    this.dialogue = new Dialogue(session);
    if (printer !== undefined) this.printerFile = new GrowingFile(printer);
    if (trace || profile || monitor || symbols) await this.debug(this.dialogue);
    return this.dialogue;
  }

  async debug(dialogue: Dialogue): Promise<Debugging> {
    this.debugging ??= (await import('./debug.ts')).startDebugging(dialogue, this.settings, this.events);
    return this.debugging;
  }

  /** Passes on the console output from `sources`, in the form that `--output` asks for. */
  printOutput(
    { session }: Dialogue,
    sources: OutputSource[],
    toText: (bytes: Uint8Array) => string = transcriptText,
  ): void {
    const { output } = this.settings;
    this.printsScreen = output === 'screen';
    if (this.printsScreen) return;
    session.output.listen((bytes, source) => {
      if (!sources.includes(source)) return;
      if (output === 'raw') this.events.print(bytes);
      else if (source !== 'loader') this.events.print(toText(bytes));
    });
  }

  /** `started` gets the machine before it runs. */
  async runScript(
    script: Script,
    started: (dialogue: Dialogue) => void | Promise<void>,
    defaults: Settings = {},
  ): Promise<string | undefined> {
    this.settings = { ...defaults, ...withBootLine(this.settings, script) };
    const { param: parameters = [], raw = false, keepGoing = false } = this.settings;
    const settings = { folder: script.folder, parameters, raw, keepGoing };
    validateScript(script, settings);
    const dialogue = await this.start({ wanted: [...parameters, script.lines.join('\n')].join('\n') });
    this.printOutput(dialogue, ['loader', 'system', 'program']);
    await started(dialogue);
    const runner = new ScriptRunner(dialogue, settings, {
      failed: (failure) => this.fail(failure),
      commandEnded: (command) => this.record(command),
      linesEnded: () => (this.settings.monitor ? this.debugging?.scriptEnded() : undefined),
    });
    return runner.run(script);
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

  private printScreen(): void {
    if (this.dialogue && this.printsScreen) this.events.print(`${screenText(this.dialogue.session)}\n`);
  }

  private async saveState(): Promise<void> {
    const path = this.settings.saveState;
    if (path === undefined || !this.dialogue) return;
    const { takeSnapshot } = await import('../session/snapshot.ts');
    writeHostFile(path, takeSnapshot(this.dialogue.session));
  }

  private report(ending: string | undefined): Report {
    const counts = this.dialogue?.session.counts ?? { z80TStates: 0, cpu6510Cycles: 0, emulatedSeconds: 0 };
    const { status = Status.success, message = ending ?? '', place } = this.firstFailure ?? {};
    const reason = place && status !== Status.success ? `line ${place.line}: ${message}` : message;
    return { status, reason, ...counts, commands: this.commands };
  }

  private writeReport(ending: string | undefined): void {
    const path = this.settings.report;
    if (path !== undefined) writeHostFile(path, jsonText(this.report(ending)));
  }
}
