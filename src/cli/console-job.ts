import { printable } from '../common/text.ts';
import type { MachineOptions } from '../library/equipment.ts';
import { details, headline } from '../script/failure.ts';
import type { Driver } from '../session/driver.ts';
import { Job } from './job.ts';
import { withLateOptimisers } from './optimiser.ts';
import type { Settings } from './options.ts';
import { onSignal } from './signals.ts';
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

  override start(options?: MachineOptions): Promise<Driver> {
    return withLateOptimisers(() => super.start(options));
  }

  /** Returns the exit status. */
  async performOnConsole(work: () => Promise<string | undefined>): Promise<number> {
    const { status } = await this.perform(work);
    if (this.onTerminal && this.state.inLine) print('\n');
    return status;
  }

  stopOnSignal({ deadline }: Driver): void {
    onSignal((reason) => deadline.interrupt(reason));
  }

  /** Starts the machine in the full-screen terminal. `prepare` may give a condition on which that ends by itself. */
  async runInTerminal(start: () => Promise<Driver>, until?: (driver: Driver) => boolean): Promise<Driver> {
    const warnings: string[] = [];
    this.state.heldWarnings = warnings;
    try {
      const driver = await start();
      const stopper = new AbortController();
      onSignal((reason) => stopper.abort(reason));
      const { runTerminal } = await import('../tui/terminal.ts');
      await runTerminal(driver, {
        signal: stopper.signal,
        warnings,
        openMonitor: async () => (await this.debug(driver)).openMonitor(),
        startInMonitor: this.settings.monitor && !until,
        until: until && (() => until(driver)),
      });
      return driver;
    } finally {
      this.state.heldWarnings = undefined;
      for (const warning of warnings) say(printable(warning));
    }
  }
}
