import { printable } from '../common/text.ts';
import type { Session } from '../session/session.ts';
import { bdosCallText, biosCallText, type CallText, mailboxText } from './call-texts.ts';
import { stepLine } from './code-texts.ts';
import { numberAt } from './engine/spaces.ts';
import { isInterrupt, type Step, type StepObserver } from './engine/stepper.ts';
import type { Target } from './engine/target.ts';
import type { TraceKind } from './trace-kinds.ts';

interface OpenCall extends CallText {
  returnAddress: number;
  stackPointer: number;
}

const FIRST_DISK_DEVICE = 8;
/** As `run` has the CCP load any program. */
const INNER_NAME = /\b[B-D]:P\b(\.COM)?|\bP\.COM/;
const HELD_CHARACTERS = 1 << 14;
const BLOCK_COMMAND = /^U([12AB])\D+\d+[ ,]+(\d+|\0)[ ,]+(\d+)[ ,]+(\d+)/;

function driveCommandText(command: string): string {
  const [, kind, unit, track, sector] = BLOCK_COMMAND.exec(command) ?? [];
  const written = `"${printable(command.replace(/\r$/, ''))}"`;
  if (!kind) return `command ${written}`;
  return `${'1A'.includes(kind) ? 'read' : 'write'} unit ${Number(unit) || 0} track ${Number(track)} sector ${Number(sector)}`;
}

/**
 * Tells of calls and instructions, a line for each. A call that has a result is told of when it returns. With
 * `foldsSystem` it tells only of the time that the program runs, and of the system's instructions by the program's
 * calls.
 */
export class Tracer implements StepObserver {
  private readonly session: Session;
  private held = '';
  private instruction = '';
  private readonly openCalls: OpenCall[] = [];
  private mailboxCall: CallText | undefined;
  /** The Z80's last instruction was the program's own, so the 6510 would be working for it. */
  private isInProgram = false;

  constructor(
    private readonly target: Target,
    private readonly kinds: readonly TraceKind[],
    private readonly foldsSystem: boolean,
    private readonly write: (text: string) => void,
  ) {
    this.session = target.session;
    if (!kinds.includes('disk')) return;
    for (const [index, drive] of this.session.drives.devices.entries()) {
      drive.onCommand = (command, status) => {
        if (foldsSystem && this.session.cpm.phase !== 'program') return;
        this.say(`drive ${FIRST_DISK_DEVICE + index} ${driveCommandText(command)} -> ${printable(status.trimEnd())}`);
        this.flush();
      };
    }
  }

  before(step: Step): void {
    const { programs, symbols } = this.target;
    if (step.space === 'z80') this.isInProgram = programs.isRunning && programs.areaOf(step) === 'program';
    const isShown = this.kinds.includes('cpu') && (this.isInProgram || !this.foldsSystem);
    this.instruction = isShown ? stepLine(this.session.machine, symbols, step) : '';
  }

  after(step: Step): boolean {
    const { machine } = this.session;
    if (this.instruction) this.say(isInterrupt(machine, step) ? 'the 6510 takes an interrupt' : this.instruction);
    if (machine.activeProcessor === 'z80') this.followCalls();
    if (machine.activeProcessor !== step.space && this.tellsOf('bios')) this.followMailbox();
    return false;
  }

  /** Tells of the calls that never returned. */
  finish(): void {
    this.closeCalls(0);
    this.flush();
  }

  flush(): void {
    const { held } = this;
    this.held = '';
    if (held !== '') this.write(held);
  }

  private tellsOf(kind: TraceKind): boolean {
    return this.kinds.includes(kind) && (this.target.programs.isRunning || !this.foldsSystem);
  }

  private say(text: string): void {
    const { ownName, isRunning } = this.target.programs;
    const shown = ownName && !isRunning ? text.replace(INNER_NAME, () => printable(ownName)) : text;
    this.held += `${this.session.counts.emulatedSeconds.toFixed(6).padStart(11)} ${shown}\n`;
    if (this.held.length > HELD_CHARACTERS) this.flush();
  }

  private followCalls(): void {
    const { machine, cpm } = this.session;
    const { pc, sp } = machine.z80;
    const index = this.openCalls.findLastIndex((call) => call.returnAddress === pc && call.stackPointer === sp);
    if (index >= 0) {
      this.closeCalls(index + 1);
      for (const call of this.openCalls.splice(index)) this.say(`${call.text} -> ${call.result?.(machine)}`);
      // The BDOS may have jumped to the BIOS, which then returns for both.
      if (index > 0) this.followCalls();
      return;
    }
    const { layout } = cpm;
    if (!layout) return;
    const biosIndex = this.target.programs.biosCallAt(pc, true);
    if (pc === layout.warmBoot) this.closeCalls(0);
    const standsForCode = this.foldsSystem && this.tellsOf('cpu');
    if (pc === layout.bdosEntry && (this.tellsOf('bdos') || standsForCode)) this.begin(bdosCallText(machine));
    else if (biosIndex !== undefined && (this.tellsOf('bios') || (standsForCode && this.isInProgram)))
      this.begin(biosCallText(machine, biosIndex));
  }

  private begin(call: CallText): void {
    const { machine } = this.session;
    const { sp } = machine.z80;
    if (call.result)
      this.openCalls.push({
        ...call,
        returnAddress: numberAt(machine, { space: 'z80', address: sp }, 2),
        stackPointer: (sp + 2) & 0xffff,
      });
    else this.say(call.text);
  }

  private closeCalls(first: number): void {
    for (const { text } of this.openCalls.splice(first).reverse()) this.say(`${text} -> did not return`);
  }

  /** A guest that waits scans all the time, so a scan is told of only if it finds a key. */
  private followMailbox(): void {
    const { machine } = this.session;
    if (machine.activeProcessor === '6510') {
      this.mailboxCall = mailboxText(machine);
      if (!this.mailboxCall.result) this.say(this.mailboxCall.text);
      return;
    }
    const result = this.mailboxCall?.result?.(machine);
    if (result !== undefined && result !== 'no key') this.say(`${this.mailboxCall?.text} -> ${result}`);
  }
}
