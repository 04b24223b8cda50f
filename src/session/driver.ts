import { InputError } from '../common/errors.ts';
import { CONTROL_C, type Keystroke, RETURN } from '../console/keys.ts';
import { asciiScreen } from '../console/screen-codes.ts';
import { terminalKeys } from '../console/terminal-keys.ts';
import { transcriptText } from '../console/transcript.ts';
import { Deadline } from './deadline.ts';
import type { VolumeName } from './drives/volume.ts';
import type { HostClock } from './host-clock.ts';
import type { DriveLetter } from './options.ts';
import { Reply } from './output/reply.ts';
import { screenText } from './output/screen-text.ts';
import { type Goal, Pacer, type Progress } from './pacer.ts';
import type { Session } from './session.ts';

/** Something of the host's that is plugged into the machine, such as a sound recorder. */
export interface Attachment {
  /** Between the machine's turns, about every 10 ms of the host's. */
  turnEnded?(): void;
  close?(): void | Promise<void>;
}

export interface Search {
  /** The screen counts too. */
  onScreen?: boolean;
  /** Look many times in an emulated second, and not once. */
  promptly?: boolean;
}

const PROMPT_SLICE_CYCLES = 1 << 15;
const LONGEST_SHOW_SECONDS = 3600;
const LONGEST_RUN_SECONDS = 1_000_000;
const SAVE_INTERVAL_MS = 100;
/** Each waking costs more than what is done in it. */
const PACED_SLEEP_MS = { working: 10, idle: 50 };

/** A time for `runFor`. */
export function checkedSeconds(seconds: number): number {
  if (typeof seconds === 'number' && seconds >= 0 && seconds <= LONGEST_RUN_SECONDS) return seconds;
  throw new InputError('the time must be 0 to 1,000,000 seconds');
}

/** Runs a session in host time, types at it and reads its answers. Every front end works through one. */
export class Driver {
  readonly pacer: Pacer;
  readonly deadline: Deadline;
  readonly attachments: Attachment[] = [];
  /** What has been printed since the last keys were sent. */
  reply = new Reply();
  /** Gets what CP/M has reported as failed, at the end of each run, even of one that a halt or a limit ends. */
  onFailure: (reason: string) => void = () => {};
  /** Called when a debugger has stopped the machine. The run goes on when it resolves. */
  onPause: () => Promise<void> = async () => {};
  /** Called as the last of the keys goes down. */
  onLastKey: () => void = () => {};
  private sentAtBusyTStates = 0;
  private nextSaveMs: number;

  constructor(
    readonly session: Session,
    private readonly clock: HostClock,
  ) {
    this.pacer = new Pacer(session, clock);
    this.deadline = new Deadline(session, clock);
    this.nextSaveMs = clock.nowMs() + SAVE_INTERVAL_MS;
    session.output.listen((bytes, source) => {
      if (source !== 'loader') this.reply.append(transcriptText(bytes));
    });
    session.onKeyPressed = (key) => {
      this.reply.keyPressed(key);
      if (session.input.queue.length === 0) this.onLastKey();
    };
  }

  /** The Z80's work since the last keys were sent, waits for keys aside. */
  get z80TStates(): number {
    return this.session.input.clock.busyTStates - this.sentAtBusyTStates;
  }

  /** Queues keys and begins a new reply. */
  send(keys: readonly Keystroke[]): void {
    this.session.type(this.beginReply(keys));
  }

  /** The same with RETURN added. Call it while the guest waits, as it sees to it that no line is cut silently. */
  sendLine(keys: readonly Keystroke[]): void {
    const { cpm, atPrompt, options } = this.session;
    const capacity = cpm.lineCapacity ?? Infinity;
    if (keys.length > capacity) {
      if (atPrompt) throw new InputError(`the command has ${keys.length} characters, but the CCP takes ${capacity}`);
      options.onWarning?.(
        `a line has ${keys.length} characters, but the program reads ${capacity}; the rest is its next input`,
      );
    }
    // A full buffer ends the CCP's line, and RETURN would answer the command's first question.
    const fillsBuffer =
      atPrompt && keys.length === capacity && keys.every((key) => typeof key === 'number' && key >= 0x20);
    this.send(fillsBuffer ? keys : [...keys, RETURN]);
  }

  /** As `send`, but each key goes down at the guest's next look at the keyboard, even in the middle of its work. */
  sendAtOnce(keys: readonly Keystroke[]): void {
    this.session.input.queue.addUrgent(this.beginReply(keys));
  }

  /** One turn of the machine, for a front end that has a loop of its own. */
  turn(goal: Goal): Progress {
    this.deadline.check();
    try {
      return this.pacer.turn(goal);
    } finally {
      for (const attachment of this.attachments) attachment.turnEnded?.();
    }
  }

  /** Saves finished work, unless that was done a moment ago. */
  saveDisks(atOnce: boolean = false): void {
    if (!atOnce && this.clock.nowMs() < this.nextSaveMs) return;
    try {
      this.session.drives.flush();
    } finally {
      this.nextSaveMs = this.clock.nowMs() + SAVE_INTERVAL_MS;
    }
  }

  /** Runs until the guest waits with nothing left to type, or the goal is reached. */
  async settle(goal: Goal = {}): Promise<void> {
    try {
      await this.takeTurns(goal);
    } finally {
      for (const reason of this.session.takeFailures()) this.onFailure(reason);
    }
  }

  /** Runs for that much emulated time, whether or not the guest waits. */
  runFor(seconds: number): Promise<void> {
    const { elapsedCycles, cyclesPerSecond } = this.session.machine;
    return this.settle({ endCycles: elapsedCycles + Math.round(seconds * cyclesPerSecond) });
  }

  /** Runs until the guest has taken all keys and, if they were a command, has started it; but `seconds` at most. */
  finishTyping(seconds: number = Infinity): Promise<void> {
    const { input, cpm, machine } = this.session;
    const endCycles = machine.elapsedCycles + seconds * machine.cyclesPerSecond;
    const isTyped = (): boolean => input.queue.length === 0 && input.held.phase !== 'pressing' && cpm.phase !== 'ccp';
    const isDone = (): boolean => isTyped() || machine.elapsedCycles >= endCycles;
    return this.settle({ isDone, sliceCycles: PROMPT_SLICE_CYCLES });
  }

  /** Runs until the reply holds `pattern`. False if the guest waits first. */
  async runUntil(pattern: string | RegExp, { onScreen = false, promptly = false }: Search = {}): Promise<boolean> {
    const { reply, deadline, session } = this;
    const { machine, input } = session;
    const patientUntilCycles = machine.elapsedCycles + LONGEST_SHOW_SECONDS * machine.cyclesPerSecond;
    let [seen, slices, screen] = [0, 0, ''];
    let isReplyDue = true;
    let length = reply.length;
    const isDone = (): boolean => {
      // Looking again only once the output has grown by an eighth keeps a long wait linear.
      isReplyDue = reply.length > seen + seen / 8 || (reply.length > seen && ++slices > seen / 1024);
      const hasNewScreen = onScreen && screenText(session) !== screen;
      // A game that goes on showing things may yet show this, although a key would change its course.
      if ((hasNewScreen || reply.length > length) && machine.elapsedCycles < patientUntilCycles) input.letPlay();
      length = reply.length;
      return isReplyDue || hasNewScreen;
    };
    for (let isFirst = true; ; isFirst = false) {
      if (isReplyDue || session.waiting) {
        if (await deadline.holds(reply.text, pattern)) return true;
        [seen, slices] = [reply.length, 0];
      }
      screen = onScreen ? screenText(session) : '';
      if (onScreen && (await this.screenHolds(pattern))) return true;
      if (isFirst) input.letPlay();
      if (session.waiting) return false;
      await this.settle({ isDone, sliceCycles: promptly ? PROMPT_SLICE_CYCLES : undefined });
    }
  }

  /** The C64's own signs, such as the pound, also count as the ASCII characters that they stand for. */
  async screenHolds(pattern: string | RegExp, screen: string = screenText(this.session)): Promise<boolean> {
    return (await this.deadline.holds(screen, pattern)) || this.deadline.holds(asciiScreen(screen), pattern);
  }

  /** Waits for something outside the machine, such as the next line of a pipe, with the disks saved. */
  wait<Value>(promise: Promise<Value>): Promise<Value> {
    this.saveDisks(true);
    return this.deadline.wait(promise);
  }

  /** Answers a BDOS error's wait for a key with ^C, which leads back to the prompt. */
  async dismissBdosError(): Promise<void> {
    if (this.session.cpm.inBdosError) await this.warmBoot();
  }

  async insert(letter: DriveLetter, name: VolumeName): Promise<void> {
    await this.session.drives.prepare(name);
    this.session.insert(letter, name);
    await this.logInChangedDisks();
  }

  /** Warm-boots if the host has changed a disk unnoticed, and no program is in the way. */
  async logInChangedDisks(): Promise<void> {
    const { drives, atPrompt, native } = this.session;
    if (drives.needWarmBoot && atPrompt && !native.active) await this.warmBoot();
  }

  /** Saves and releases the disks, and unplugs the attachments. One that fails does not keep the others from it. */
  async close(): Promise<void> {
    const errors: unknown[] = [];
    for (const part of [...this.attachments.splice(0), this.session]) {
      try {
        await part.close?.();
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  }

  private async takeTurns(goal: Goal): Promise<void> {
    const sleepMs = PACED_SLEEP_MS[goal.idle ? 'idle' : 'working'];
    this.pacer.resume();
    for (;;) {
      const progress = this.turn(goal);
      if (progress === 'paused') {
        await this.onPause();
        this.pacer.resume();
      }
      const isOver = progress === 'waiting' || progress === 'done';
      // Many short runs in a row must let signals in too.
      const isSaveDue = this.clock.nowMs() >= this.nextSaveMs;
      if (isSaveDue) this.saveDisks();
      if (isSaveDue || !isOver) await this.deadline.sleep(progress === 'ahead' ? sleepMs : 0);
      if (isOver) return;
    }
  }

  private beginReply(keys: readonly Keystroke[]): readonly Keystroke[] {
    this.reply = new Reply();
    this.sentAtBusyTStates = this.session.input.clock.busyTStates;
    return this.session.terminal ? terminalKeys(keys) : keys;
  }

  private warmBoot(): Promise<void> {
    this.session.type([CONTROL_C]);
    return this.settle();
  }
}
