import { type Keystroke, NO_KEY } from '../../console/keys.ts';
import type { Machine } from '../../machine/machine.ts';
import { isWithinBios } from '../guest/addresses.ts';
import type { BiosKeyboard } from '../guest/bios-keyboard.ts';
import { HeldKey, type HeldKeyState } from './held-key.ts';
import { KeyQueue, type KeyQueueState } from './key-queue.ts';
import { keysWouldMatter } from './key-trial.ts';
import { WaitDetector, type WaitDetectorState } from './wait-detector.ts';

export interface InputEvents {
  /** The guest has begun to wait. Keys that are added now are pressed at once. */
  waitBegan(): void;
  keyPressed(key: Keystroke): void;
}

/** Who is about to look at the keyboard: the mailbox's key scan, the Z80 by itself, or the KERNAL with no CP/M. */
export type Scanner = 'mailbox' | 'z80' | 'kernal';

interface Progress {
  waiting: boolean;
  /** Set while the machine stands just before a scan at which a key could go down. */
  openScan: boolean;
  suspect: boolean;
  waitedTStates: number;
  waitingSinceTStates: number | null;
  lastScanTStates: number;
}

export interface KeyboardState {
  progress: Progress;
  queue: KeyQueueState;
  held: HeldKeyState;
  detector: WaitDetectorState;
}

/** A trial lasts this share of the silence that led to it, so that trials slow a computation down but little. */
const TRIAL_SHARE = 1 / 16;
const MOST_TRIAL_KEYS = 80;
const SHORTEST_TRIAL_SECONDS = 10;
/** A guest that has not polled for about half a second has found something to do. */
const LONGEST_POLL_GAP_TSTATES = 1_000_000;

/** Presses each key when the guest waits for one, and keeps count of the time spent waiting. */
export class Keyboard {
  readonly queue = new KeyQueue();
  readonly held: HeldKey;
  readonly detector: WaitDetector;
  /** CP/M's BIOS, while there is one. */
  bios: BiosKeyboard | undefined;
  private z80ReadMatrix = false;
  private progress: Progress = {
    waiting: false,
    openScan: false,
    suspect: false,
    waitedTStates: 0,
    waitingSinceTStates: null,
    lastScanTStates: 0,
  };

  constructor(
    private readonly machine: Machine,
    private readonly events: InputEvents,
  ) {
    this.held = new HeldKey(machine);
    this.detector = new WaitDetector(machine);
  }

  /** The guest waits, and there is nothing to give it. */
  get starved(): boolean {
    const { waiting, lastScanTStates } = this.progress;
    const polls = this.machine.z80.tStates - lastScanTStates < LONGEST_POLL_GAP_TSTATES;
    return waiting && polls && this.queue.length === 0 && this.held.phase === 'up';
  }

  /** The Z80's T-states, waits for keys aside. */
  get busyTStates(): number {
    return (this.progress.waitingSinceTStates ?? this.machine.z80.tStates) - this.progress.waitedTStates;
  }

  /** The guest has done something that can be seen. */
  activity(): void {
    this.detector.activity();
    this.progress.waiting = false;
    this.stopWaitClock();
  }

  /**
   * Call just before each scan; `blocked` says that the caller knows the guest to be waiting.
   * If it returns true, stop the machine and call `serveScan` before it runs on.
   */
  scan(scanner: Scanner, blocked: boolean = false): boolean {
    const { progress } = this;
    const { tStates } = this.machine.z80;
    const gapTStates = tStates - progress.lastScanTStates;
    progress.lastScanTStates = tStates;
    if (this.held.phase !== 'up' && this.moveKey(scanner, blocked, gapTStates)) return false;

    if (scanner === 'kernal' && !blocked) progress.waiting = false;
    else if (blocked) this.beginWait(tStates);
    else if (!progress.waiting) {
      const verdict = this.detector.poll();
      if (verdict === 'waiting') this.beginWait(this.detector.waitingSinceTStates);
      progress.suspect = verdict === 'suspect';
    }
    progress.openScan = progress.waiting || progress.suspect || this.queue.hasUrgentKey;
    return progress.openScan;
  }

  /** Does what `scan` asked for. It may be called again after keys have been added, until `leaveScan`. */
  serveScan(): void {
    const { progress, queue } = this;
    if (!progress.openScan) return;
    if (progress.suspect) this.trySuspect();
    if (queue.length === 0 || !(progress.waiting || queue.hasUrgentKey)) return;
    progress.openScan = false;
    const { keystroke, chord } = queue.take(this.bios);
    this.held.press(chord);
    // No program sees modifiers by themselves.
    if (chord.key === NO_KEY) return;
    progress.waiting = false;
    this.detector.activity();
    this.events.keyPressed(keystroke);
  }

  /**
   * The Z80 is reading the matrix. Its registers are known only between instructions, so the scan follows this one.
   * Our BIOS glances at the matrix between its scans, which matters only to a key that must not wait.
   */
  z80Reads(): void {
    const wantsGlances = this.queue.hasUrgentKey && this.held.phase === 'up';
    if (!wantsGlances && isWithinBios(this.machine.z80.pc, this.bios?.address)) return;
    this.z80ReadMatrix = true;
    this.machine.stop();
  }

  /** Call when the machine has stopped. True if that was for a scan of the Z80's. */
  scanAfterRead(): boolean {
    if (!this.z80ReadMatrix) return false;
    this.z80ReadMatrix = false;
    this.scan('z80');
    return true;
  }

  /** The machine is about to run on. */
  leaveScan(): void {
    this.progress.openScan = false;
  }

  get atOpenScan(): boolean {
    return this.progress.openScan;
  }

  saveState(): KeyboardState {
    return {
      progress: { ...this.progress },
      queue: this.queue.saveState(),
      held: this.held.saveState(),
      detector: this.detector.saveState(),
    };
  }

  loadState(state: KeyboardState): void {
    this.progress = { ...state.progress };
    this.queue.loadState(state.queue);
    this.held.loadState(state.held);
    this.detector.loadState(state.detector);
  }

  /** True while a key is still going down or coming up. The BIOS's debouncing counts as waiting. */
  private moveKey(scanner: Scanner, blocked: boolean, gapTStates: number): boolean {
    const { progress, held } = this;
    held.scan(scanner === 'mailbox' ? this.bios : undefined);
    if (held.phase === 'pressing' && held.atSecondScan) this.stopWaitClock();
    if (held.phase === 'releasing' && progress.waitingSinceTStates === null) {
      if (scanner === 'mailbox' && held.atSecondScan) progress.waitedTStates += gapTStates;
      if (blocked) progress.waitingSinceTStates = progress.lastScanTStates;
    }
    return held.phase !== 'up';
  }

  private beginWait(sinceTStates: number): void {
    if (this.progress.waiting) return;
    this.progress.waiting = true;
    this.progress.waitingSinceTStates ??= sinceTStates;
    this.events.waitBegan();
  }

  private stopWaitClock(): void {
    const { progress } = this;
    if (progress.waitingSinceTStates === null) return;
    progress.waitedTStates += this.machine.z80.tStates - progress.waitingSinceTStates;
    progress.waitingSinceTStates = null;
  }

  private trySuspect(): void {
    const { machine, detector, bios } = this;
    this.progress.suspect = false;
    const cycles = Math.max(
      Math.floor(detector.quietCycles * TRIAL_SHARE),
      SHORTEST_TRIAL_SECONDS * machine.cyclesPerSecond,
    );
    if (bios !== undefined && keysWouldMatter(machine, bios, this.queue.upcoming(MOST_TRIAL_KEYS), cycles)) {
      detector.rememberLoop();
      this.beginWait(detector.waitingSinceTStates);
    } else detector.acquitSuspect();
  }
}
