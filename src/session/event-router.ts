import { RunError, Status } from '../common/run-error.ts';
import { type Keystroke, RETURN } from '../console/keys.ts';
import type { MachineObserver, Processor } from '../machine/observer.ts';
import { serveSwapPrompt, tellDriveCount } from './drives/drive-count.ts';
import { ExpressOrders } from './express-orders.ts';
import { BIOS_BYTES, MAILBOX_COMMAND, MailboxCommand } from './guest/addresses.ts';
import type { OutputSource } from './guest/cpm-state.ts';
import type { CpmEvents } from './guest/cpm-watcher.ts';
import type { InputEvents } from './input/patient-keyboard.ts';
import { DRIVE_LETTERS } from './options.ts';
import type { Session } from './session.ts';

/** The BDOS's console input, by character and by line. */
const ECHOING_FUNCTIONS = [1, 10];

/** Tells each part of a session what the machine, CP/M's watcher and the keyboard have seen. */
export class EventRouter implements MachineObserver, CpmEvents, InputEvents {
  /** The last BDOS call echoes keys, and the session wants that told from the program's output. */
  private mayEcho = false;
  readonly desk: ExpressOrders;

  constructor(private readonly session: Session) {
    this.desk = new ExpressOrders(session, () => this.mayEcho);
  }

  switchedTo(processor: Processor): void {
    const { machine, cpm, watchdog } = this.session;
    if (processor === '6510') this.mailboxCalled(machine.memory.ram[MAILBOX_COMMAND]);
    else if (cpm.isUp) watchdog.stop();
  }

  z80Reached(address: number): void {
    const { session } = this;
    session.onZ80Reached?.(address);
    session.cpm.reached(address);
    if (session.cpm.phase === 'ccp') session.watchdog.booted();
  }

  cpu6510Reached(address: number): void {
    this.session.native.reached(address);
  }

  z80ReadKeyboard(): void {
    this.session.cpm.guard.signOfLife();
    this.session.input.z80Reads();
  }

  /** At power-on, and when CP/M resets the C64. */
  cpmLeft(): void {
    const { machine, cpm, native, input, watchdog } = this.session;
    cpm.forgetSystem();
    native.setActive(true);
    input.bios = undefined;
    input.activity();
    watchdog.stop();
    machine.stop();
  }

  started(): void {
    const { machine, cpm, native, input, drives } = this.session;
    native.setActive(false);
    input.bios = cpm.keyboard;
    input.held.release();
    tellDriveCount(drives, machine.memory);
    machine.stop();
  }

  output(bytes: Uint8Array, start: number, end: number, source: OutputSource): void {
    const { input, native, output } = this.session;
    input.printed();
    native.printed();
    output.putAll(
      bytes,
      start,
      end,
      this.mayEcho && source === 'program' && this.isOnSystemStack() ? 'system' : source,
    );
  }

  failed(reason: string): void {
    const { drives } = this.session;
    const letter = DRIVE_LETTERS.find((each) => reason.toUpperCase().includes(`ON ${each}: BAD SECTOR`));
    // A write that we refused has been reported with its real cause.
    if (letter && this.session.hasFailures) return;
    this.session.fail(letter && drives.isProtected(letter) ? `${reason} (drive ${letter} is write-protected)` : reason);
  }

  crashed(reason: string): void {
    this.session.end(new RunError(Status.machineStopped, reason));
  }

  advised(message: string): void {
    this.session.output.flush();
    this.session.options.onWarning?.(message);
  }

  warmBooting(): void {
    const { session } = this;
    session.watchdog.start();
    try {
      session.drives.refresh();
    } catch (error) {
      // Thrown from here, it would leave the Z80 in the middle of its step.
      session.end(error as Error);
    }
  }

  bdosCalled(): void {
    const { machine, files, hidesEcho } = this.session;
    this.mayEcho = hidesEcho && ECHOING_FUNCTIONS.includes(machine.z80.c);
    files.bdosCalled();
  }

  programEnded(): void {
    this.session.input.programEnded();
    this.session.files.programEnded();
  }

  disksReset(): void {
    this.session.drives.disksLoggedOut();
  }

  waitBegan(): void {
    const { machine, cpm, files, input, output, terminalLink, watchdog, drives } = this.session;
    cpm.waitBegan();
    files.waitBegan();
    output.flush();
    if (terminalLink) input.queue.addUrgent(terminalLink.takeAnswers());
    // A warm boot may wait for a disk for as long as the user likes.
    if (!watchdog.booting) watchdog.stop();
    const asksForB = cpm.system.swapPrompt.test(cpm.line) && !drives.volume('B');
    if (serveSwapPrompt(drives, machine.memory, cpm)) input.queue.addUrgent([RETURN]);
    else if (asksForB) this.advised('CP/M asks for a disk in drive B, which has none: add --drive B=PATH');
  }

  keyPressed(key: Keystroke): void {
    const { session } = this;
    session.output.flush();
    session.cpm.keyPressed();
    session.onKeyPressed(key);
    if (typeof key === 'number') session.native.keyPressed(key);
  }

  private mailboxCalled(command: number): void {
    const { cpm, native, input, watchdog } = this.session;
    if (command === MailboxCommand.screen) cpm.screenRequested();
    else if (command === MailboxCommand.scanKeys) cpm.guard.signOfLife();
    if (native.active) native.z80Called();
    else if (command === MailboxCommand.scanKeys) input.scan('mailbox', cpm.isBlocked);
    else if (command === MailboxCommand.screen) input.printed();
    else if (command === MailboxCommand.reset) this.cpmLeft();
    else if (command !== MailboxCommand.printerStatus) {
      input.activity();
      if (command > MailboxCommand.format) native.routineCalled();
      if (command <= MailboxCommand.write && watchdog.giveUpAtCycles === Infinity) watchdog.start();
    }
  }

  private isOnSystemStack(): boolean {
    const { layout } = this.session.cpm;
    const { sp } = this.session.machine.z80;
    return layout !== undefined && sp > layout.bdosEntry && sp <= layout.bios + BIOS_BYTES;
  }
}
