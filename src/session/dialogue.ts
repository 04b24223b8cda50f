import { InputError } from '../common/errors.ts';
import { CONTROL_C, type Keystroke, RETURN } from '../console/keys.ts';
import { terminalKeys } from '../console/terminal-keys.ts';
import { transcriptText } from '../console/transcript.ts';
import type { DiskSource, DriveLetter } from './options.ts';
import { Reply } from './reply.ts';
import { RunLoop } from './run-loop.ts';
import type { Session } from './session.ts';

/** Typing at a session and reading its answers: what scripts and the library have in common. */
export class Dialogue {
  readonly loop: RunLoop;
  /** What has been printed since the last keys were sent. */
  reply = new Reply();
  private sentAtBusyTStates = 0;

  constructor(readonly session: Session) {
    this.loop = new RunLoop(session);
    session.output.listen((bytes, source) => {
      if (source !== 'loader') this.reply.append(transcriptText(bytes));
    });
    session.onKeyPressed = (key) => this.reply.keyPressed(key);
  }

  /** The Z80's work since the last keys were sent, waits for keys aside. */
  get z80TStates(): number {
    return this.session.input.busyTStates - this.sentAtBusyTStates;
  }

  /** Queues keys and begins a new reply. */
  send(keys: readonly Keystroke[]): void {
    this.reply = new Reply();
    this.sentAtBusyTStates = this.session.input.busyTStates;
    this.session.type(this.session.terminal ? terminalKeys(keys) : keys);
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

  /** Answers a BDOS error's wait for a key with ^C, which leads back to the prompt. */
  async dismissBdosError(): Promise<void> {
    if (!this.session.cpm.inBdosError) return;
    this.session.type([CONTROL_C]);
    await this.loop.settle();
  }

  async insert(letter: DriveLetter, source: DiskSource): Promise<void> {
    this.session.insert(letter, source);
    await this.logInChangedDisks();
  }

  /** Warm-boots if the host has changed a disk unnoticed, and no program is in the way. */
  async logInChangedDisks(): Promise<void> {
    if (!this.session.drives.needWarmBoot || !this.session.atPrompt || this.session.native.active) return;
    this.session.type([CONTROL_C]);
    await this.loop.settle();
  }
}
