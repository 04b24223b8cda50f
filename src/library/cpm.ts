/// <reference lib="esnext.disposable" preserve="true" />
import { InputError } from '../common/errors.ts';
import { RunError, Status } from '../common/run-error.ts';
import { printable } from '../common/text.ts';
import { CONTROL_C, namedKeys, textKeys } from '../console/keys.ts';
import { transcriptText } from '../console/transcript.ts';
import { toCpmFile, toHostFile } from '../host/text.ts';
import { checkedSeconds, type Driver } from '../session/driver.ts';
import {
  type GuestFile,
  listGuestFiles,
  parseGuestPath,
  readGuestFile,
  writeGuestFile,
} from '../session/drives/guest-files.ts';
import { Z80_OFFSET } from '../session/guest/addresses.ts';
import { driveLetter } from '../session/options.ts';
import { TextTail } from '../session/output/reply.ts';
import { screenText } from '../session/output/screen-text.ts';
import type { Counts, Session } from '../session/session.ts';
import { guardFiles } from './file-guard.ts';
import { openMachine } from './open.ts';
import {
  type BootOptions,
  checkedOptions,
  checkedPattern,
  checkedText,
  type DiskSource,
  volumeNameOf,
} from './options.ts';
import { type Registers, registersOf } from './registers.ts';
import { screenPicture } from './screenshot.ts';

export interface Answer {
  /** What the guest printed, without the echo of the keys and without CP/M's next prompt. */
  output: string;
  /** The Z80's work, waits for keys aside. */
  z80TStates: number;
  /** What CP/M reported as failed, where a script would end with status 3. */
  failure?: string;
}

export interface KeyOptions {
  /** Return as soon as the output holds this, although the guest may still be at work. */
  until?: string | RegExp;
}

/** The Z80 sees the 6510's memory from $1000 on. */
export type AddressSpace = 'z80' | '6510';

const LAST_PROMPT = /(^|\n)[A-P]\d*>$/;
const ADDRESS_COUNT = 0x10000;
const SHOWN_OUTPUT_LENGTH = 200;
/** A guest that is not looking gets the keys during later calls. */
const LONGEST_PRESS_SECONDS = 1;

/** A running machine. It advances only during calls, and calls that overlap take their turns in order. */
export class Cpm {
  private readonly session: Session;
  private readonly tail = new TextTail();
  private lastCall: Promise<unknown> = Promise.resolve();
  private closed = false;
  private screenAtLastKey = '';
  /** The first that no answer has given yet. */
  private failure: string | undefined;

  private constructor(private readonly driver: Driver) {
    const { session } = driver;
    this.session = session;
    driver.onLastKey = () => {
      this.screenAtLastKey = screenText(session);
    };
    driver.onFailure = (reason) => {
      this.failure ??= reason;
    };
    session.output.listen((bytes, source) => {
      if (source !== 'loader') this.tail.append(transcriptText(bytes));
    });
  }

  /** The same as the function `boot`. */
  static async boot(options: BootOptions = {}): Promise<Cpm> {
    const checked = checkedOptions(options);
    guardFiles(checked);
    const cpm = new Cpm(await openMachine(checked));
    try {
      await cpm.driver.settle();
    } catch (error) {
      await cpm.close();
      throw error;
    }
    return cpm;
  }

  /** All console output so far, or its last 16 MB. */
  get transcript(): string {
    return this.tail.text;
  }

  /** Since power-on. */
  get counts(): Counts {
    return this.session.counts;
  }

  /** A copy of the Z80's registers, with the 6510's under `cpu6510`. */
  get registers(): Registers {
    return registersOf(this.session.machine);
  }

  /** CP/M waits for a command, and no program for input. */
  get atPrompt(): boolean {
    return this.session.atPrompt;
  }

  /** Types the line as it is, and RETURN. Runs until the guest waits for more, in a program or at the prompt. */
  command(line: string, options: KeyOptions = {}): Promise<Answer> {
    return this.inTurn(async () => {
      const [keys, until] = [textKeys(checkedText(line, 'the line')), untilOf(options)];
      await this.driver.settle();
      this.driver.sendLine(keys);
      return this.answer(until);
    });
  }

  /** The same without RETURN. `<F1>`, `<RETURN>`, `<ESC>` and the like name keys. */
  type(keys: string, options: KeyOptions = {}): Promise<Answer> {
    return this.inTurn(() => {
      const until = untilOf(options);
      this.driver.send(namedKeys(checkedText(keys, 'the keys')));
      return this.answer(until);
    });
  }

  /** Presses ^C at the guest's next look at the keyboard, even in the middle of its work. */
  interrupt(): Promise<Answer> {
    return this.inTurn(() => {
      this.driver.sendAtOnce([CONTROL_C]);
      return this.answer(undefined);
    });
  }

  /** Presses keys now, whether or not the guest waits, and runs until it has taken them. They are named as for `type`. */
  press(keys: string): Promise<Answer> {
    return this.inTurn(async () => {
      this.driver.sendAtOnce(namedKeys(checkedText(keys, 'the keys')));
      await this.driver.finishTyping(LONGEST_PRESS_SECONDS);
      return this.answerSoFar();
    });
  }

  /** Runs for that much emulated time, whether or not the guest waits. */
  runFor(seconds: number): Promise<Answer> {
    return this.inTurn(async () => {
      await this.driver.runFor(checkedSeconds(seconds));
      return this.answerSoFar();
    });
  }

  /**
   * Runs until the output since the last keys, or the screen, holds `text`. Rejects with status 1 if the guest waits for
   * input first. What was on the screen before the last key, such as the echo of a command, counts only then.
   */
  waitFor(text: string | RegExp): Promise<Answer> {
    return this.inTurn(async () => {
      const { driver } = this;
      checkedPattern(text, 'the text');
      const onScreen = !(await driver.screenHolds(text, this.screenAtLastKey));
      if (!(await driver.runUntil(text, { onScreen })) && !(await driver.screenHolds(text))) throw this.missed(text);
      return this.answerSoFar();
    });
  }

  /** Pulls the reset line, as after a timeout in a hung program, and runs until the guest waits. Disks stay in. */
  reset(): Promise<void> {
    return this.inTurn(async () => {
      this.session.reset();
      this.driver.send([]);
      await this.driver.settle();
      this.failure = undefined;
    });
  }

  /** The screen's rows, without trailing blanks and empty rows. */
  screen(): string {
    return screenText(this.session);
  }

  /** The C64's screen as a PNG file. */
  screenshot(): Promise<Uint8Array> {
    return screenPicture(this.session);
  }

  listFiles(drive: string = 'A'): GuestFile[] {
    return listGuestFiles(this.session.drives, driveLetter(drive));
  }

  /** A file's records, padding included. `name` is `NAME.TYP` on drive A, `B:NAME.TYP`, or `B3:NAME.TYP` for user 3. */
  readFile(name: string): Uint8Array {
    const bytes = readGuestFile(this.session.drives, parseGuestPath(checkedText(name, 'the name')));
    if (!bytes) throw new InputError(`${printable(name)} does not exist`);
    return bytes;
  }

  /** A text file up to its ^Z, with LF line ends. */
  readText(name: string): string {
    return Buffer.from(toHostFile(name, this.readFile(name), 'text')).toString('latin1');
  }

  /** Creates or replaces a file, at the prompt. A string is stored as CP/M text, and bytes as they are. */
  writeFile(name: string, content: string | Uint8Array): Promise<void> {
    return this.inTurn(async () => {
      if (!this.atPrompt)
        throw new InputError(`${printable(name)} cannot be written while a program is using the disks`);
      const warn = this.session.options.onWarning ?? (() => {});
      const bytes = typeof content === 'string' ? toCpmFile(name, Buffer.from(content), 'text', warn) : content;
      writeGuestFile(this.session.drives, parseGuestPath(checkedText(name, 'the name')), bytes);
      await this.driver.logInChangedDisks();
    });
  }

  /** Changes a disk. */
  insert(drive: string, disk: DiskSource): Promise<void> {
    return this.inTurn(() => this.driver.insert(driveLetter(drive), volumeNameOf(disk, 'the disk')));
  }

  /** Reads through the current banking, without the side effects that reading a chip can have. */
  readMemory(address: number, length: number, space: AddressSpace = 'z80'): Uint8Array {
    const { memory } = this.session.machine;
    const isRam = this.seesOnlyRam(space);
    return Uint8Array.from(addresses(address, length, space), (each) => (isRam ? memory.ram[each] : memory.peek(each)));
  }

  writeMemory(address: number, bytes: ArrayLike<number>, space: AddressSpace = 'z80'): void {
    const { memory } = this.session.machine;
    for (const [index, each] of addresses(address, bytes.length, space).entries()) {
      memory[this.seesOnlyRam(space) ? 'writeRam' : 'poke'](each, bytes[index] & 0xff);
    }
  }

  /** A snapshot of the machine and its disks, for the option `state` or for `--load-state`. */
  saveState(): Promise<Uint8Array> {
    return this.inTurn(async () => (await import('./snapshot.ts')).takeSnapshot(this.session));
  }

  /** Saves and releases the disks. A call that is still running rejects. */
  async close(): Promise<void> {
    this.closed = true;
    this.driver.deadline.interrupt(closedError());
    await this.lastCall;
    await this.driver.close();
  }

  /** For `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  private seesOnlyRam(space: AddressSpace): boolean {
    return space === 'z80' && this.session.cartridge === 'iorq';
  }

  private inTurn<Result>(call: () => Promise<Result>): Promise<Result> {
    const result = this.lastCall.then(async () => {
      if (this.closed) throw closedError();
      this.driver.deadline.restart();
      try {
        return await call();
      } finally {
        this.driver.saveDisks(true);
      }
    });
    this.lastCall = result.catch(() => {});
    return result;
  }

  private async answer(until: string | RegExp | undefined): Promise<Answer> {
    if (until === undefined) await this.driver.settle();
    else if (!(await this.driver.runUntil(until))) throw this.missed(until);
    return this.answerSoFar();
  }

  private missed(text: string | RegExp): RunError {
    const printed = this.driver.reply.text.slice(-SHOWN_OUTPUT_LENGTH);
    const message = `the guest waits for input and has not printed ${text}; it printed "${printed}"`;
    return new RunError(Status.checkFailed, printable(message));
  }

  private async answerSoFar(): Promise<Answer> {
    const { driver, session } = this;
    const { failure } = this;
    this.failure = undefined;
    await driver.dismissBdosError();
    const { reply, z80TStates } = driver;
    const output = session.atPrompt ? withoutPrompt(reply.text) : reply.text;
    return failure === undefined ? { output, z80TStates } : { output, z80TStates, failure };
  }
}

/** The prompt brings a line end of its own, which is kept only if the last line would lack one. */
function withoutPrompt(text: string): string {
  const output = text.replace(LAST_PROMPT, '');
  return output === '' || output === text || output.endsWith('\n') ? output : `${output}\n`;
}

function untilOf(options: KeyOptions): KeyOptions['until'] {
  return (checkedOptions(options as BootOptions, { until: 'pattern' }) as KeyOptions).until;
}

function closedError(): InputError {
  return new InputError('the machine has been closed');
}

function addresses(start: number, length: number, space: AddressSpace): number[] {
  if (![start, length].every((value) => Number.isInteger(value) && value >= 0) || start + length > ADDRESS_COUNT) {
    throw new InputError(`${length} bytes from address ${start} do not lie within the 64K`);
  }
  if (space !== 'z80' && space !== '6510') throw new InputError("the address space must be 'z80' or '6510'");
  return Array.from({ length }, (_, index) => (start + index + (space === 'z80' ? Z80_OFFSET : 0)) % ADDRESS_COUNT);
}

/** Starts a machine, and resolves when it first waits for input. */
export function boot(options: BootOptions = {}): Promise<Cpm> {
  return Cpm.boot(options);
}
