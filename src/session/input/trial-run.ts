import type { Keystroke } from '../../console/keys.ts';
import type { Machine, MachineState } from '../../machine/machine.ts';
import type { MachineObserver } from '../../machine/observer.ts';
import { CURSOR_HIDDEN, MAILBOX_COMMAND, MAILBOX_DATA, MailboxCommand } from '../guest/addresses.ts';
import { BiosKeyboard } from '../guest/bios-keyboard.ts';
import { NoKeyError } from './key-queue.ts';
import { Keyboard, type Scanner } from './keyboard.ts';

/** The guest's turn after the last key, in which it may yet act on it. */
const SCANS_AFTER_KEYS = 4;
/** After half a minute without a scan, of which our BIOS makes one in 16 polls, a guest has found other work. */
export const LONGEST_POLL_GAP_TSTATES = 64_000_000;
const SLICE_CYCLES = 1 << 21;
const MOST_OUTPUT_BYTES = 1 << 18;

/** Runs a copy of a polling guest, which has no disks and whose output nobody sees, to learn what it would do. */
export class TrialRun extends Keyboard implements MachineObserver {
  /** The guest has done something other than poll and print. */
  hasLeft = false;
  readonly output: number[] = [];
  /** The run stops at this much. */
  mostOutputBytes = MOST_OUTPUT_BYTES;
  scans = 0;
  /** Asked at each scan. True ends the present `run`. */
  stopsAtScan: () => boolean = () => false;
  private readonly ram: Uint8Array;
  private readonly wasCursorHidden: boolean;
  private readonly startCycles: number;
  private idleScans = 0;
  private hasStopped = false;

  constructor(copy: Machine, start: MachineState, bios: BiosKeyboard, keys: readonly Keystroke[] = []) {
    super(copy);
    copy.loadState(start);
    copy.observer = this;
    this.ram = copy.memory.ram;
    this.bios = new BiosKeyboard(this.ram, bios.address, bios.system);
    this.wasCursorHidden = this.ram[CURSOR_HIDDEN] !== 0;
    this.startCycles = copy.elapsedCycles;
    this.lastLookTStates = copy.z80.tStates;
    this.queue.addUrgent(keys);
  }

  get seconds(): number {
    return (this.machine.elapsedCycles - this.startCycles) / this.machine.cyclesPerSecond;
  }

  /** All keys are typed, and the guest has had its turn after the last. */
  get hasTypedAll(): boolean {
    return this.idleScans > SCANS_AFTER_KEYS;
  }

  get hasPrintedEnough(): boolean {
    return this.output.length >= this.mostOutputBytes;
  }

  /** Runs until `seconds` from the start, or until the guest leaves. Yields the cycles of each slice. */
  *run(seconds: number): Generator<number, void> {
    const { machine } = this;
    const endCycles = this.startCycles + Math.ceil(seconds * machine.cyclesPerSecond);
    this.hasStopped = false;
    while (!this.hasLeft && !this.hasStopped && machine.elapsedCycles < endCycles) {
      const startCycles = machine.elapsedCycles;
      const elapsedCycles = Math.min(endCycles, startCycles + SLICE_CYCLES);
      const outcome = machine.run({ elapsedCycles, z80TStates: Infinity, cpu6510Cycles: Infinity });
      this.machineStopped();
      if (this.openScan) this.pressIfPossible();
      const isSilent = machine.z80.tStates - this.lastLookTStates > LONGEST_POLL_GAP_TSTATES;
      this.hasLeft ||= isSilent || outcome === 'halted' || outcome === 'jammed';
      yield machine.elapsedCycles - startCycles;
    }
  }

  switchedTo(processor: 'z80' | '6510'): void {
    if (processor === 'z80') return;
    const command = this.ram[MAILBOX_COMMAND];
    const isBlocked = this.wasCursorHidden && this.ram[CURSOR_HIDDEN] === 0;
    if (command === MailboxCommand.scanKeys && !isBlocked) this.scan('mailbox');
    else if (command === MailboxCommand.screen) this.printed(this.ram[MAILBOX_DATA]);
    else if (command !== MailboxCommand.printerStatus) {
      this.hasLeft = true;
      this.machine.stop();
    }
  }

  z80ReadKeyboard(): void {
    this.z80Reads();
  }

  z80Reached(): void {}

  cpu6510Reached(): void {}

  protected override judge(scanner: Scanner): boolean {
    if (scanner === 'glance') return false;
    this.scans++;
    if (this.held.phase === 'up' && this.queue.length === 0) this.idleScans++;
    if (this.stopsAtScan()) {
      this.hasStopped = true;
      this.machine.stop();
    }
    return false;
  }

  /** A BDOS that holds a key prints on without polling, which is no sign of other work. */
  private printed(byte: number): void {
    this.lastLookTStates = this.machine.z80.tStates;
    if (this.output.push(byte) < this.mostOutputBytes) return;
    this.hasStopped = true;
    this.machine.stop();
  }

  private pressIfPossible(): void {
    try {
      this.pressNext();
    } catch (error) {
      if (!(error instanceof NoKeyError)) throw error;
    }
  }
}
