import { once } from 'node:events';
import { InputError } from '../common/errors.ts';
import { RunError, Status } from '../common/run-error.ts';
import type { MachineOptions } from '../library/equipment.ts';
import type { Driver } from '../session/driver.ts';
import { NoKeyError } from '../session/input/key-queue.ts';
import type { Pacer, Progress } from '../session/pacer.ts';
import type { Session } from '../session/session.ts';
import { Dialogs, MENU_KEY } from './dialogs.ts';
import { DiskMenu } from './disk-menu.ts';
import { DriveLamps } from './drive-lamps.ts';
import type { FrontEnd } from './front-end.ts';
import { HostTerminal } from './host-terminal.ts';
import { Inbox } from './inbox.ts';
import { Keyboard } from './keyboard.ts';
import { type MenuOutcome, runMenu } from './menu.ts';
import { Notices } from './notices.ts';
import { type Status as StatusFacts, speedName } from './status-line.ts';
import { View } from './view.ts';

export interface TerminalOptions {
  /** Ends the terminal, which then throws the signal's reason. */
  signal?: AbortSignal;
  /** Shown in the status line, also those that are added later. */
  warnings?: readonly string[];
  /** Has the plain terminal until it resolves. */
  openMonitor?: () => Promise<'resume' | 'quit'>;
  startInMonitor?: boolean;
  /** Asked whenever the machine has run. True ends the terminal. */
  until?: () => boolean;
}

const FRAME_MS = 1000 / 60;
/** A third of the cursor's blink, so that it is even. Each waking costs more than what is done in it. */
const DROWSY_FRAME_MS = 1000 / 9;
const DROWSY_AFTER_MS = 500;
/** Drawing a busy screen gets no more than this share of the time. */
const DRAWING_SHARE = 1 / 5;
/** A few milliseconds of the host's at worst. */
const SLICE_CYCLES = 1 << 17;

class Terminal implements FrontEnd {
  readonly session: Session;
  readonly options: MachineOptions;
  readonly view: View;
  readonly dialogs: Dialogs;
  readonly notices: Notices;
  readonly keyboard: Keyboard;
  readonly pacer: Pacer;
  private readonly inbox = new Inbox();
  private readonly host: HostTerminal;
  private readonly disks: DiskMenu;
  private readonly lamps: DriveLamps;
  private nextDrawMs = 0;
  private lastActivityMs = performance.now();

  constructor(
    private readonly driver: Driver,
    private readonly hooks: TerminalOptions,
  ) {
    const { session } = driver;
    this.session = session;
    this.options = session.options;
    this.host = new HostTerminal(
      {
        input: (bytes) => this.inbox.receive(bytes),
        cleared: () => {
          this.view.invalidate();
          this.view.draw();
        },
        lost: () => this.inbox.fail(new RunError(Status.inputEnded, 'the terminal was closed')),
      },
      session.options.palette,
    );
    this.view = new View(session, this.host, () => this.status());
    this.dialogs = new Dialogs(this.view, this.inbox);
    this.notices = new Notices(hooks.warnings ?? []);
    this.keyboard = new Keyboard(session);
    this.pacer = driver.pacer;
    this.lamps = new DriveLamps(session.drives);
    this.disks = new DiskMenu(this);
    if (session.terminal) session.terminal.onBell = () => this.host.ring();
  }

  async run(): Promise<void> {
    const { signal, startInMonitor } = this.hooks;
    signal?.throwIfAborted();
    const abort = (): void => this.inbox.fail(signal?.reason);
    signal?.addEventListener('abort', abort);
    // A dialog waits for keys alone, so the timeout must end it from outside.
    const closed = new AbortController();
    this.driver.deadline.wait(once(closed.signal, 'abort')).catch((error) => this.inbox.fail(error));
    try {
      if (!startInMonitor) this.host.open();
      let next: MenuOutcome = startInMonitor ? 'monitor' : 'resume';
      for (;;) {
        if (next === 'monitor') next = await this.visitMonitor();
        if (next === 'quit' && (await this.disks.offerToSave())) return;
        const outcome = await this.runMachine();
        if (outcome === 'ended') return;
        next = outcome === 'paused' ? 'monitor' : await runMenu(this, this.disks, this.hooks.openMonitor !== undefined);
      }
    } finally {
      this.host.close();
      closed.abort();
      signal?.removeEventListener('abort', abort);
    }
  }

  private async visitMonitor(): Promise<'resume' | 'quit'> {
    this.host.close();
    const outcome = (await this.hooks.openMonitor?.()) ?? 'resume';
    this.hooks.signal?.throwIfAborted();
    this.host.open();
    return outcome;
  }

  private async runMachine(): Promise<'menu' | 'paused' | 'ended'> {
    this.pacer.resume();
    for (;;) {
      const wantsMenu = this.takeKeys();
      const progress = await this.turn();
      if (this.hooks.until?.()) return 'ended';
      this.saveDisks(wantsMenu || progress === 'paused');
      if (progress === 'paused') return progress;
      if (wantsMenu) return 'menu';
      const nowMs = performance.now();
      this.keyboard.typeAhead.update(nowMs);
      if (progress === 'ahead' || nowMs >= this.nextDrawMs) this.draw(nowMs);
      const frameMs = nowMs - this.lastActivityMs < DROWSY_AFTER_MS ? FRAME_MS : DROWSY_FRAME_MS;
      await this.inbox.sleep(progress === 'behind' ? 0 : frameMs);
    }
  }

  /** Hands keys to the guest, up to the menu key. True if that came. */
  private takeKeys(): boolean {
    for (let key = this.inbox.take(); key; key = this.inbox.take()) {
      this.lastActivityMs = performance.now();
      if (key.name === 'f10' || (key.name === 'character' && key.text === MENU_KEY)) return true;
      if (key.shift && (key.name === 'up' || key.name === 'down')) this.view.scroll(key.name === 'up' ? -1 : 1);
      else {
        this.view.follow();
        this.keyboard.handle(key);
      }
    }
    return false;
  }

  private async turn(): Promise<Progress> {
    try {
      return this.driver.turn({ idle: true, sliceCycles: SLICE_CYCLES });
    } catch (error) {
      if (error instanceof NoKeyError) this.notices.add(error.message);
      else if (!(await this.recovers(error))) throw error;
      return 'behind';
    }
  }

  /** A machine that cannot go on must not take the work on a disk in memory with it. */
  private async recovers(error: unknown): Promise<boolean> {
    const hasStopped =
      error instanceof InputError || (error instanceof RunError && error.status === Status.machineStopped);
    if (!hasStopped || (await this.disks.offerToSave(error.message))) return false;
    this.session.reset();
    this.pacer.resume();
    return true;
  }

  /** A disk that cannot be saved keeps its changes, and is tried again. */
  private saveDisks(atOnce: boolean): void {
    try {
      this.driver.saveDisks(atOnce);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.notices.add(error.message);
    }
  }

  private draw(startMs: number): void {
    if (this.view.draw() && !this.session.waiting) this.lastActivityMs = startMs;
    this.nextDrawMs = startMs + Math.max(2 * FRAME_MS, (performance.now() - startMs) / DRAWING_SHARE);
  }

  private status(): StatusFacts {
    const { keyboard, pacer } = this;
    const nowMs = performance.now();
    const reached = pacer.speed === Infinity && pacer.measuredSpeed ? ` (${Math.round(pacer.measuredSpeed)}x)` : '';
    return {
      drives: this.lamps.read(nowMs),
      caps: keyboard.caps,
      speed: `speed ${speedName(pacer.speed)}${reached}`,
      keysLeft: keyboard.typeAhead.backlog(nowMs),
      notice: this.notices.current(),
    };
  }
}

/** Runs the machine on the whole of the user's terminal until the user quits. The terminal is restored in any case. */
export function runTerminal(driver: Driver, options: TerminalOptions = {}): Promise<void> {
  return new Terminal(driver, options).run();
}
