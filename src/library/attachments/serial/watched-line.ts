import { RunError, Status } from '../../../common/run-error.ts';
import { Rs232Line } from '../../../devices/rs232/line.ts';
import type { UserPortPins } from '../../../devices/user-port.ts';
import { KEYS_BUFFERED, MAILBOX_COMMAND, MailboxCommand } from '../../../session/guest/addresses.ts';
import type { Session } from '../../../session/session.ts';

const INPUT_DEVICE = 0x99;
const RS232_DEVICE = 2;
/** Longer than a byte takes at the lowest speed. */
const BYTE_SECONDS = 0.3;
/** How long a program that also waits for keys is given to hear a live peer's answer. */
const ANSWER_SECONDS = 1;
const ATTENTION_SECONDS = 1;
/** Longer than the silences that transfer protocols sit out. */
const GIVE_UP_SECONDS = 120;

/** The line in a session's user port. It tells the session what the guest is waiting for. */
export class WatchedLine extends Rs232Line {
  /** Called once, when the guest gets to the end of the input. */
  onCarrierLost: (() => void) | undefined;
  private lastAttendedCycle = -Infinity;
  private lastBusyCycle = 0;

  constructor(
    private readonly session: Session,
    onByte: (byte: number) => void,
  ) {
    super(session.machine.memory.ram, onByte);
    session.machine.io.userPort = this;
    session.input.hasOtherWork = () => this.isDelivering || this.secondsSince(this.lastTrafficCycle) < BYTE_SECONDS;
  }

  /** The guest listens, and only the far end can give it something to do. */
  get awaitsInput(): boolean {
    if (!this.hasCarrier || !this.isStarved) return false;
    // A program may leave the port open when it ends.
    if (this.secondsSince(this.lastAttendedCycle) > ATTENTION_SECONDS && !this.runsPortCode) return false;
    return !this.session.waiting || this.secondsSince(this.lastTrafficCycle) < ANSWER_SECONDS;
  }

  /** Call between the machine's runs, when the input has changed. */
  notify(): void {
    this.session.machine.io.followUserPort();
  }

  override follow(pins: UserPortPins, cycle: number): void {
    super.follow(pins, cycle);
    const { session } = this;
    this.forgetTypedCommand();
    if (this.runsPortCode) this.lastAttendedCycle = cycle;
    if (this.hasCarrier || pins.z80Selected || session.waiting) this.lastBusyCycle = cycle;
    if (this.hasCarrier) return;
    this.onCarrierLost?.();
    this.onCarrierLost = undefined;
    const isStuck = this.secondsSince(Math.max(this.lastBusyCycle, this.lastTrafficCycle)) > GIVE_UP_SECONDS;
    if (isStuck && session.machine.memory.ram[INPUT_DEVICE] === RS232_DEVICE) {
      this.lastBusyCycle = cycle;
      session.end(new RunError(Status.inputEnded, "the user port's input ended while a program waited for more"));
    }
  }

  /**
   * The KERNAL keeps a copy of the keys that CP/M has read. A terminal program would begin by sending its own name, and
   * a C in that is enough to start an XMODEM sender in the wrong mode.
   */
  private forgetTypedCommand(): void {
    const { machine, cpm } = this.session;
    const { ram } = machine.memory;
    if (cpm.phase === 'ccp' && ram[MAILBOX_COMMAND] === MailboxCommand.read) ram[KEYS_BUFFERED] = 0;
  }

  /** Under CP/M, all the commands past the disk's and the console's lead to code that may use the port. */
  private get runsPortCode(): boolean {
    const { machine, cpm } = this.session;
    return cpm.layout === undefined || machine.memory.ram[MAILBOX_COMMAND] > MailboxCommand.format;
  }

  private secondsSince(cycle: number): number {
    const { elapsedCycles, cyclesPerSecond } = this.session.machine;
    return (elapsedCycles - cycle) / cyclesPerSecond;
  }
}
