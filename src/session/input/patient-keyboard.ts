import type { Keystroke } from '../../console/keys.ts';
import type { Machine } from '../../machine/machine.ts';
import type { HeldKeyState } from './held-key.ts';
import type { KeyQueueState } from './key-queue.ts';
import { Keyboard, type Scanner } from './keyboard.ts';
import { lookAhead, type Verdict } from './look-ahead.ts';
import { LookAheadPlan, type LookAheadPlanState } from './look-ahead-plan.ts';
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
}

export interface KeyboardState extends Waiting {
  openScan: Scanner | null;
  lastLookTStates: number;
  queue: KeyQueueState;
  held: HeldKeyState;
  clock: WaitClockState;
  plan: LookAheadPlanState;
  detector: RepeatDetectorState;
}

const MOST_TRIAL_KEYS = 80;
/** In a wait that was seen, a guest that has not polled for half a second has found something to do. */
const SHORT_POLL_GAP_TSTATES = 1_000_000;

/** Presses each key when the guest waits for one. docs/keys.md says how that is told. */
export class PatientKeyboard extends Keyboard {
  readonly clock: WaitClock;
  readonly plan: LookAheadPlan;
  /** While true, a guest that waits for a key is not starved, as a device is still keeping it busy. */
  hasOtherWork: () => boolean = () => false;
  private readonly detector: RepeatDetector;
  private state: Waiting = { wait: 'none', lastScanTStates: 0, firstLookTStates: null };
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
    this.plan = new LookAheadPlan(machine);
    this.detector = new RepeatDetector(machine);
  }

  /** The guest waits, and there is nothing to give it. */
  get starved(): boolean {
    const { wait } = this.state;
    const longestGap = wait === 'foreseen' ? LONGEST_POLL_GAP_TSTATES : SHORT_POLL_GAP_TSTATES;
    const polls = this.machine.z80.tStates - this.lastLookTStates < longestGap;
    return wait !== 'none' && polls && this.queue.length === 0 && this.held.phase === 'up' && !this.hasOtherWork();
  }

  get isWaitForeseen(): boolean {
    return this.state.wait === 'foreseen';
  }

  /** Nothing suggests a wait. Until a scan says otherwise, the time of its output does not matter. */
  get isAtWork(): boolean {
    return this.state.wait === 'none' && !this.clock.isRunning && this.plan.isPending;
  }

  /** The time of its output does not matter either. */
  get ignoresOutput(): boolean {
    const { wait, firstLookTStates } = this.state;
    return wait === 'foreseen' || (firstLookTStates === null && !this.clock.isRunning);
  }

  /** How many scans in a row `scanPassed` can take. */
  get uncheckedPolls(): number {
    return this.detector.uncheckedPolls;
  }

  /** A scan in the past, by a guest at work, with no key down or urgent. */
  scanPassed(tStates: number): void {
    this.lastLookTStates = this.state.lastScanTStates = tStates;
    this.state.firstLookTStates ??= tStates;
    this.detector.poll();
  }

  /** The guest has used a disk or a device. One that is at work may have done so in the past. */
  activity(tStates?: number): void {
    this.endQuiet();
    this.plan.restart(tStates);
    this.clock.stop();
  }

  printed(): void {
    const { wait, firstLookTStates } = this.state;
    if (wait === 'foreseen') return;
    if (firstLookTStates !== null) this.plan.silenceEnded(this.machine.z80.tStates - firstLookTStates);
    this.endQuiet();
    this.clock.stop();
  }

  /** A guest with no keys to come is not foreseen to wait for some seconds more. */
  letPlay(): void {
    const { state } = this;
    if (this.queue.length > 0 || this.lookingAhead) return;
    if (state.wait === 'foreseen') state.wait = 'none';
    this.plan.holdOff();
  }

  programEnded(): void {
    this.plan.remember(null);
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
    this.endQuiet();
    this.plan.restart();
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
      plan: this.plan.saveState(),
      detector: this.detector.saveState(),
    };
  }

  loadState({ openScan, lastLookTStates, queue, held, clock, plan, detector, ...state }: KeyboardState): void {
    this.state = state;
    this.openScan = openScan ?? undefined;
    this.lastLookTStates = lastLookTStates;
    this.lookingAhead = undefined;
    this.queue.loadState(queue);
    this.held.loadState(held);
    this.clock.loadState(clock);
    this.plan.loadState(plan);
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
    return this.state.wait === 'none' && this.bios !== undefined && this.plan.isDue;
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

  private endQuiet(): void {
    this.state.wait = 'none';
    this.state.firstLookTStates = null;
    this.detector.activity();
  }

  /** False if it takes more than `cycles`. */
  private lookAhead(cycles: number): boolean {
    const { machine, state, plan, bios } = this;
    if (!bios || (!this.lookingAhead && !plan.examine())) return true;
    this.copy ??= this.copyOfMachine();
    this.lookingAhead ??= lookAhead({
      copy: this.copy,
      present: machine.saveState(),
      bios,
      keys: this.queue.upcoming(MOST_TRIAL_KEYS),
      familiarLines: plan.familiarLines,
      onlyFamiliar: plan.isEarly,
    });
    let step = this.lookingAhead.next();
    for (let left = cycles; !step.done; step = this.lookingAhead.next()) {
      left -= step.value;
      if (left <= 0) return false;
    }
    const verdict = step.value;
    this.postponeLookAhead(verdict.waits ? 0 : verdict.seconds);
    if (verdict.waits) {
      plan.remember(verdict.lines);
      this.beginWait('foreseen', state.firstLookTStates ?? plan.calmSinceTStates);
    }
    return true;
  }

  private postponeLookAhead(seconds: number): void {
    this.plan.postpone(seconds);
    this.lookingAhead = undefined;
  }
}
