import { basename } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { RunError, Status } from '../../common/run-error.ts';
import { RETURN, textKeys } from '../../console/keys.ts';
import type { Driver } from '../../session/driver.ts';
import type { DriveLetter } from '../../session/options.ts';
import type { MachineOptions } from '../equipment.ts';
import { PROGRAM_NAME, type Program, programDisk, readProgram } from './program-disk.ts';

/** How one program of the host's is started. */
export interface Launch {
  program: Program;
  /** For `openMachine`. */
  options: MachineOptions;
  /** The command as the user wrote it. */
  text: string;
  /** The command as the CCP gets it. */
  keys: number[];
}

const SPARE_DRIVES: DriveLetter[] = ['D', 'C', 'B'];
/** The CCP's 127, less the program's drive and name and a blank. */
const LONGEST_ARGUMENTS = 123;
const LONGEST_COMMAND = 127;

function commandKeys(drive: DriveLetter, words: string[]): number[] {
  const tail = words.join(' ');
  if (/\p{Cc}/u.test(tail)) throw new InputError('an argument holds a control character, which CP/M cannot pass on');
  if (textKeys(tail).length > LONGEST_ARGUMENTS) {
    throw new InputError(
      `the arguments have ${tail.length} characters, but the CCP's line has room for ${LONGEST_ARGUMENTS}`,
    );
  }
  const keys = textKeys(`${drive}:${PROGRAM_NAME} ${tail}`.trimEnd().toUpperCase());
  return keys.length === LONGEST_COMMAND ? keys : [...keys, RETURN];
}

export function planLaunch(name: string, words: string[], options: MachineOptions): Launch {
  const drive = SPARE_DRIVES.find((letter) => options.drives?.[letter] === undefined);
  if (!drive) throw new InputError('run needs one of the drives B, C and D for the program');
  const text = [basename(name), ...words].join(' ');
  const keys = commandKeys(drive, words);
  const program = readProgram(name);
  const drives = { A: '.', ...options.drives, [drive]: programDisk(program) };
  return { program, options: { ...options, drives, wanted: text, quiet: true }, text, keys };
}

/** Boots, and queues the command. From then on a failure that CP/M reports ends the run. */
export async function startProgram(driver: Driver, { keys }: Launch): Promise<void> {
  await driver.settle();
  driver.onFailure = (reason) => {
    throw new RunError(Status.cpmFailure, `CP/M failed: ${reason}`);
  };
  driver.send(keys);
}

/** Calls `giveKeys` each time that the program waits. It returns false if there are no more. */
export async function runToEnd(driver: Driver, giveKeys: () => Promise<boolean>): Promise<void> {
  for (;;) {
    await driver.settle();
    if (driver.session.atPrompt) return;
    if (!(await giveKeys())) throw new RunError(Status.inputEnded, 'stdin ended while the program waited for input');
  }
}

/** Gives the program one key at a time, so that no more of the input is read than it needs. */
export function oneKeyFrom(keys: AsyncIterator<number>, driver: Driver): () => Promise<boolean> {
  return async () => {
    const key = await driver.wait(keys.next());
    if (!key.done) driver.session.type([key.value]);
    return !key.done;
  };
}
