import {
  type CallPermit,
  type ExpressDesk,
  type ExpressOrder,
  type ProbedStretch,
  Turn,
} from '../machine/express/desk.ts';
import { BIOS_BYTES, Bios, CCP_BYTES, MAILBOX_COMMAND, MailboxCommand } from './guest/addresses.ts';
import { QUIET_FUNCTIONS, READ_FUNCTIONS, WRITE_FUNCTIONS } from './guest/bdos-functions.ts';
import { gateOf, type Layout } from './guest/layout.ts';
import { PROBED_STRETCHES } from './guest/system-guard.ts';
import { UNCHECKED_POLLS } from './input/repeat-detector.ts';
import type { Session } from './session.ts';

const Call = { quiet: 1, read: 2, write: 4 } as const;

function tableOf(kinds: [kind: number, indices: readonly number[]][]): Uint8Array {
  const table = new Uint8Array(0x100);
  for (const [kind, indices] of kinds) for (const index of indices) table[index] = kind;
  return table;
}

/**
 * Says which events the session's parts can hear of late, and tells them then. An event qualifies only while nothing
 * that event-router.ts would do for it could move a key, stop the machine or change a disk.
 */
export class ExpressOrders implements ExpressDesk {
  readonly commandAddress: number = MAILBOX_COMMAND;
  readonly ration: number = UNCHECKED_POLLS;
  readonly turnKinds: Uint8Array = tableOf([
    [Turn.plain, [MailboxCommand.screen]],
    [Turn.timed, [MailboxCommand.read, MailboxCommand.write]],
    [Turn.rationed, [MailboxCommand.scanKeys]],
  ]);
  readonly callKinds: Uint8Array = tableOf([
    [Call.quiet, QUIET_FUNCTIONS],
    [Call.read, READ_FUNCTIONS],
    [Call.write, WRITE_FUNCTIONS],
  ]);
  readonly probedStretches: readonly ProbedStretch[] = PROBED_STRETCHES;

  constructor(
    private readonly session: Session,
    /** An echo is told by the stack pointer, which a gathered character does not come with. */
    private readonly mayEcho: () => boolean,
  ) {}

  order(): ExpressOrder | undefined {
    const { cpm, input } = this.session;
    const { layout } = cpm;
    const { isAtWork } = input;
    const mayPrint = isAtWork || input.ignoresOutput;
    if (!layout || (!mayPrint && cpm.readsLine)) return undefined;
    const mayEcho = this.mayEcho();
    return {
      turns: this.turnsAllowed(isAtWork, mayPrint),
      turnCode: { start: layout.bios, length: BIOS_BYTES },
      passesGlances: isAtWork && !input.queue.hasUrgentKey,
      rationLeft: input.uncheckedPolls,
      loggedWatch: mayPrint && !mayEcho && !cpm.system.printsOverCursor ? layout.consoleOutput : undefined,
      calls: mayEcho ? undefined : this.callsAllowed(layout),
    };
  }

  watchPassed(log: Uint8Array, start: number, end: number): void {
    this.session.cpm.outputPassed(log, start, end);
  }

  turnBegan(command: number, tStates: number): void {
    const { cpm, input } = this.session;
    if (command <= MailboxCommand.write) {
      input.activity(tStates);
      return;
    }
    cpm.guard.signOfLife();
    if (command === MailboxCommand.screen) input.printed();
    else input.scanPassed(tStates);
  }

  turnLeftOpen(command: number, startCycles: number): void {
    const { watchdog } = this.session;
    if (command <= MailboxCommand.write && watchdog.giveUpAtCycles === Infinity) watchdog.start(startCycles);
  }

  glanced(): void {
    this.session.cpm.guard.signOfLife();
  }

  probed(count: number, tStates: number): void {
    this.session.cpm.guard.compared(count, tStates);
  }

  called(c: number, de: number): void {
    this.session.files.noteCall(c, de);
  }

  private turnsAllowed(isAtWork: boolean, mayPrint: boolean): number {
    const { cpm, input, watchdog } = this.session;
    // A boot has its watchdog throughout, and after it each transfer has its own. A whole turn then changes nothing.
    if (cpm.isUp !== (watchdog.giveUpAtCycles === Infinity)) return 0;
    if (!isAtWork) return mayPrint ? Turn.plain : 0;
    const mayScan = input.held.phase === 'up' && !input.queue.hasUrgentKey && !cpm.hasAskedForKey;
    return Turn.plain | Turn.timed | (mayScan ? Turn.rationed : 0);
  }

  private callsAllowed(layout: Layout): CallPermit | undefined {
    const { machine, cpm, files, onZ80Reached } = this.session;
    if (!cpm.isUp || cpm.readsLine || onZ80Reached) return undefined;
    const isProgram = cpm.phase === 'program';
    const entries = gateOf(machine.memory.ram, layout) ?? layout;
    return {
      entry: layout.bdosEntry,
      gate: entries.bdosEntry,
      kinds: Call.quiet | (files.followsReads || cpm.followsReads ? 0 : Call.read),
      repeatedKinds: files.followsRepeatedWrites ? 0 : Call.write,
      block: files.lastWritten,
      untilTStates: isProgram ? cpm.guard.nextComparisonTStates : Infinity,
      // The probe does not reach a gate.
      probe: isProgram && entries === layout ? cpm.guard.probe(layout) : undefined,
      reportedCallers: { start: layout.ccp, length: isProgram ? CCP_BYTES : 0 },
      vectorAddress: entries.bios + Bios.consoleOutput + 1,
      vector: cpm.patchedOutput,
    };
  }
}
