import type { Keystroke } from '../../console/keys.ts';
import type { Machine } from '../../machine/machine.ts';
import type { HeldKeyState } from './held-key.ts';
import type { KeyQueueState } from './key-queue.ts';
import { Keyboard, type Scanner } from './keyboard.ts';
import { lookAhead, type Verdict } from './look-ahead.ts';
import { RepeatDetector, type RepeatDetectorState } from './repeat-detector.ts';
import { LONGEST_POLL_GAP_TSTATES } from './trial-run.ts';
import { WaitClock, type WaitClockState } from './wait-clock.ts';

export interface InputEvents {
  /** The guest has begun to wait. Keys that are added now are pressed at once. */
  waitBegan(): void;
  keyPressed(key: Keystroke): void;
}

interface Waiting {
  /** A wait that was `foreseen` by looking ahead lasts through the guest's output. */
  wait: 'none' | 'seen' | 'foreseen';
  lastScanTStates: number;
  /** The first scan since the guest last did anything that can be seen. */
  firstLookTStates: number | null;
  /** Since the guest last got a key or did more than print. */
  calmSinceTStates: number;
  /** The guest's first look at the keyboard after this calls for a look ahead. */
  lookAheadAtTStates: number;
  /** The lines of memory that this program changed in its last foreseen wait. */
  familiarLines: number[] | null;
}

export interface KeyboardState extends Waiting {
  openScan: Scanner | null;
  lastLookTStates: number;
  queue: KeyQueueState;
  held: HeldKeyState;
  clock: WaitClockState;
  detector: RepeatDetectorState;
}

/** Two seconds; a tenth of one in a program whose waiting loop is known; and eight in one that is being watched. */
const CALM_TSTATES = { usual: 4_000_000, familiar: 200_000, playing: 16_000_000 };
const MOST_TRIAL_KEYS = 80;
/** In a wait that was seen, a guest that has not polled for half a second has found something to do. */
const SHORT_POLL_GAP_TSTATES = 1_000_000;

/** Presses each key when the guest waits for one. docs/keys.md says how that is told. */
export class PatientKeyboard extends Keyboard {
  readonly clock: WaitClock;
  /** While true, a guest that waits for a key is not starved, as a device is still keeping it busy. */
  hasOtherWork: () => boolean = () => false;
  private readonly detector: RepeatDetector;
  private state: Waiting = {
    wait: 'none',
    lastScanTStates: 0,
    firstLookTStates: null,
    calmSinceTStates: 0,
    lookAheadAtTStates: CALM_TSTATES.usual,
    familiarLines: null,
  };
  private copy: Machine | undefined;
  private lookingAhead: Generator<number, Verdict> | undefined;

  constructor(
    machine: Machine,
    private readonly events: InputEvents,
    /** Makes a second machine like the first, for looking ahead. */
    private readonly copyOfMachine: () => Machine,
  ) {
    super(machine);
    this.clock = new WaitClock(machine.z80);
    this.detector = new RepeatDetector(machine);
  }

  /** The guest waits, and there is nothing to give it. */
  get starved(): boolean {
    const { wait } = this.state;
    const longestGap = wait === 'foreseen' ? LONGEST_POLL_GAP_TSTATES : SHORT_POLL_GAP_TSTATES;
    const polls = this.machine.z80.tStates - this.lastLookTStates < longestGap;
    return wait !== 'none' && polls && this.queue.length === 0 && this.held.phase === 'up' && !this.hasOtherWork();
  }

  /** The machine must stop at this time of the Z80's, as glances matter from then on. */
  get nextStopTStates(): number {
    const { lookAheadAtTStates } = this.state;
    return lookAheadAtTStates > this.machine.z80.tStates ? lookAheadAtTStates : Infinity;
  }

  get isWaitForeseen(): boolean {
    return this.state.wait === 'foreseen';
  }

  /** The guest has used a disk or a device. */
  activity(): void {
    this.endWait();
    this.clock.stop();
  }

  printed(): void {
    if (this.state.wait === 'foreseen') return;
    this.endQuiet();
    this.clock.stop();
  }

  /** A guest with no keys to come is not foreseen to wait for some seconds more. */
  letPlay(): void {
    const { state } = this;
    if (this.queue.length > 0 || this.lookingAhead) return;
    if (state.wait === 'foreseen') state.wait = 'none';
    state.lookAheadAtTStates = Math.max(state.lookAheadAtTStates, this.machine.z80.tStates + CALM_TSTATES.playing);
  }

  programEnded(): void {
    this.state.familiarLines = null;
    this.activity();
  }

  /**
   * Presses a key at an open scan, if one is due. It may be called again after keys have been added, until the machine
   * runs on. False if it must be called again first, as looking ahead takes more than `cycles`. Nobody asks whether an
   * `idle` machine waits, unless there are keys for it.
   */
  serveScan(cycles: number, idle: boolean): boolean {
    const { state, queue } = this;
    if (!this.openScan) return true;
    if (this.needsLookAhead) {
      if (queue.hasUrgentKey || (idle && queue.length === 0)) this.postponeLookAhead(0);
      else if (!this.lookAhead(cycles)) return false;
    }
    if (queue.length === 0 || (state.wait === 'none' && !queue.hasUrgentKey)) return true;
    const key = this.pressNext();
    if (key === undefined) return true;
    this.endWait();
    this.events.keyPressed(key);
    return true;
  }

  /** The machine has been reset. */
  clear(): void {
    this.queue.clear();
    this.held.release();
    this.openScan = this.lookingAhead = undefined;
  }

  saveState(): KeyboardState {
    return {
      ...this.state,
      openScan: this.openScan ?? null,
      lastLookTStates: this.lastLookTStates,
      queue: this.queue.saveState(),
      held: this.held.saveState(),
      clock: this.clock.saveState(),
      detector: this.detector.saveState(),
    };
  }

  loadState({ openScan, lastLookTStates, queue, held, clock, detector, ...state }: KeyboardState): void {
    this.state = state;
    this.openScan = openScan ?? undefined;
    this.lastLookTStates = lastLookTStates;
    this.lookingAhead = undefined;
    this.queue.loadState(queue);
    this.held.loadState(held);
    this.clock.loadState(clock);
    this.detector.loadState(detector);
  }

  protected override judge(scanner: Scanner, blocked: boolean): boolean {
    const { state } = this;
    if (scanner !== 'glance') {
      const { tStates } = this.machine.z80;
      const gapTStates = tStates - state.lastScanTStates;
      state.lastScanTStates = tStates;
      if (this.held.phase !== 'up') {
        this.countDebouncing(scanner, blocked, gapTStates);
        return false;
      }
      state.firstLookTStates ??= tStates;
      if (blocked) this.beginWait('seen', tStates);
      else if (scanner === 'kernal') state.wait = 'none';
      else if (state.wait === 'none') this.beginWait('seen', this.detector.poll());
    }
    return state.wait !== 'none' || (scanner !== 'kernal' && this.needsLookAhead);
  }

  protected override wantsGlance(): boolean {
    // Keys reach a slow loop long before its next scan.
    return this.needsLookAhead || (this.state.wait === 'foreseen' && this.queue.length > 0);
  }

  private get needsLookAhead(): boolean {
    const { wait, lookAheadAtTStates } = this.state;
    return wait === 'none' && this.bios !== undefined && this.machine.z80.tStates >= lookAheadAtTStates;
  }

  /** The BIOS's debouncing counts as waiting. */
  private countDebouncing(scanner: Scanner, blocked: boolean, gapTStates: number): void {
    const { held, clock } = this;
    if (held.phase === 'pressing' && held.atSecondScan) clock.stop();
    if (held.phase !== 'releasing' || clock.isRunning) return;
    if (scanner === 'mailbox' && held.atSecondScan) clock.add(gapTStates);
    if (blocked) clock.start(this.machine.z80.tStates);
  }

  private beginWait(wait: Waiting['wait'], sinceTStates: number | undefined): void {
    if (this.state.wait !== 'none' || sinceTStates === undefined) return;
    this.state.wait = wait;
    this.clock.start(sinceTStates);
    this.events.waitBegan();
  }

  private endWait(): void {
    const { state, nextStopTStates } = this;
    this.endQuiet();
    state.calmSinceTStates = this.machine.z80.tStates;
    state.lookAheadAtTStates = state.calmSinceTStates + CALM_TSTATES[state.familiarLines ? 'familiar' : 'usual'];
    if (state.lookAheadAtTStates < nextStopTStates) this.machine.stop();
  }

  private endQuiet(): void {
    this.state.wait = 'none';
    this.state.firstLookTStates = null;
    this.detector.activity();
  }

  /** The pauses grow with the work, so that looking ahead slows a computation down but little. */
  private postponeLookAhead(seconds: number): void {
    const { state, machine } = this;
    const calmTStates = machine.z80.tStates - state.calmSinceTStates;
    const foreseenTStates = Math.floor(2 * seconds * machine.cyclesPerSecond);
    const pause = calmTStates < CALM_TSTATES.usual ? calmTStates : Math.max(CALM_TSTATES.usual, calmTStates / 8);
    state.lookAheadAtTStates = machine.z80.tStates + foreseenTStates + Math.floor(pause);
    this.lookingAhead = undefined;
  }

  private lookAhead(cycles: number): boolean {
    const { machine, state, bios } = this;
    if (!bios) return true;
    this.copy ??= this.copyOfMachine();
    this.lookingAhead ??= lookAhead({
      copy: this.copy,
      present: machine.saveState(),
      bios,
      keys: this.queue.upcoming(MOST_TRIAL_KEYS),
      familiarLines: state.familiarLines,
      onlyFamiliar: machine.z80.tStates - state.calmSinceTStates < CALM_TSTATES.usual,
    });
    let step = this.lookingAhead.next();
    for (let left = cycles; !step.done; step = this.lookingAhead.next()) {
      left -= step.value;
      if (left <= 0) return false;
    }
    const verdict = step.value;
    this.postponeLookAhead(verdict.waits ? 0 : verdict.seconds);
    if (verdict.waits) {
      state.familiarLines = verdict.lines;
      this.beginWait('foreseen', state.firstLookTStates ?? state.calmSinceTStates);
    }
    return true;
  }
}
