import { printable } from '../common/text.ts';
import type { MachineOptions } from '../library/equipment.ts';
import { details, headline } from '../script/failure.ts';
import type { Driver } from '../session/driver.ts';
import { Job } from './job.ts';
import type { Settings } from './options.ts';
import { onSignal } from './signals.ts';
import { optimiseIfLong } from './start/flags.ts';
import { giveHeadStart } from './start/head-start.ts';
import { print, say } from './stdio.ts';

const LINE_FEED = 0x0a;

/** A job that has the process to itself: stdout, stderr and signals. */
export class ConsoleJob extends Job {
  /** Where warnings go while the full-screen terminal hides stderr. */
  private readonly state: { heldWarnings?: string[]; inLine: boolean };

  constructor(
    settings: Settings,
    private readonly onTerminal: boolean,
  ) {
    const state: ConsoleJob['state'] = { inLine: false };
    const sayOnOwnLine = (message: string): void => {
      if (onTerminal && state.inLine) print('\n');
      state.inLine = false;
      say(message);
    };
    super(settings, {
      print: (content) => {
        if (content.length > 0) state.inLine = content.at(-1) !== '\n' && content.at(-1) !== LINE_FEED;
        print(content);
      },
      warn: (message) => (state.heldWarnings ? state.heldWarnings.push(message) : sayOnOwnLine(printable(message))),
      failed: (failure) => sayOnOwnLine([headline(failure), ...details(failure)].join('\n')),
    });
    this.state = state;
  }

  override async start(options?: MachineOptions): Promise<Driver> {
    const driver = await super.start(options);
    giveHeadStart(driver.session, this.settings, import.meta.dirname);
    driver.attachments.push({ turnEnded: optimiseIfLong });
    return driver;
  }

  /** Returns the exit status. */
  async performOnConsole(work: () => Promise<string | undefined>): Promise<number> {
    // A fault in a callback then ends the run as any other does, with the terminal restored and the disks seen to.
    const crash = (error: Error): void => {
      if (!this.driver) throw error;
      this.driver.deadline.interrupt(error);
    };
    process.on('uncaughtException', crash);
    try {
      return (await this.perform(work)).status;
    } catch (error) {
      await this.rescueDisks();
      throw error;
    } finally {
      process.off('uncaughtException', crash);
      this.releaseWarnings();
      if (this.onTerminal && this.state.inLine) print('\n');
    }
  }

  stopOnSignal({ deadline }: Driver): void {
    onSignal((reason) => deadline.interrupt(reason));
  }

  /** Warnings from now on are for the full-screen terminal's status line, and for stderr after it. */
  holdWarnings(): string[] {
    this.state.heldWarnings ??= [];
    return this.state.heldWarnings;
  }

  /** Shows the machine in the full-screen terminal, until the user quits or `until` says so. */
  async runInTerminal(driver: Driver, until?: () => boolean): Promise<void> {
    const warnings = this.holdWarnings();
    try {
      const stopper = new AbortController();
      onSignal((reason) => stopper.abort(reason));
      const { runTerminal } = await import('../tui/terminal.ts');
      await runTerminal(driver, {
        signal: stopper.signal,
        warnings,
        openMonitor: async () => (await this.debug(driver)).openMonitor(),
        startInMonitor: this.settings.monitor && !until,
        until,
      });
    } finally {
      this.releaseWarnings();
    }
  }

  private async rescueDisks(): Promise<void> {
    if (!this.driver || this.settings.save === false) return;
    for (const message of (await import('../host/rescue.ts')).rescueDisks(this.driver.session.drives)) say(message);
  }

  private releaseWarnings(): void {
    for (const warning of this.state.heldWarnings ?? []) say(printable(warning));
    this.state.heldWarnings = undefined;
  }
}
