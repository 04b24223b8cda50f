import { basename } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { RunError, Status } from '../../common/run-error.ts';
import { RETURN, textKeys } from '../../console/keys.ts';
import { liveText } from '../../console/transcript.ts';
import type { Dialogue } from '../../session/dialogue.ts';
import type { DriveLetter } from '../../session/options.ts';
import { ConsoleJob } from '../console-job.ts';
import type { Settings } from '../options.ts';
import { isTerminal, STDIN, STDOUT } from '../stdio.ts';
import { pipedKeys, terminalKeys } from './keyboard.ts';
import { PROGRAM_NAME, programDisk } from './program-disk.ts';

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

function throwFailure({ session }: Dialogue): void {
  const [reason] = session.takeFailures();
  if (reason !== undefined) throw new RunError(Status.cpmFailure, `CP/M failed: ${reason}`);
}

/** Gives the program one key, so that it reads no more of stdin than it needs. False at the end. */
function oneKeyFrom(keys: AsyncIterator<number>, { session, loop }: Dialogue): () => Promise<boolean> {
  return async () => {
    const key = await loop.wait(keys.next());
    if (!key.done) session.type([key.value]);
    return !key.done;
  };
}

/** Calls `giveKeys` each time that the program waits. */
async function feed(dialogue: Dialogue, giveKeys: () => Promise<boolean>): Promise<void> {
  const { session, loop } = dialogue;
  for (;;) {
    await loop.settle();
    throwFailure(dialogue);
    if (session.atPrompt) return;
    if (!(await giveKeys())) throw new RunError(Status.inputEnded, 'stdin ended while the program waited for input');
  }
}

export async function runProgram(program: string, words: string[], settings: Settings): Promise<number> {
  const [fromTerminal, toTerminal] = [await isTerminal(STDIN), await isTerminal(STDOUT)];
  const job = new ConsoleJob(settings, toTerminal);
  const text = [basename(program), ...words].join(' ');

  const start = async (): Promise<Dialogue> => {
    const drive = SPARE_DRIVES.find((letter) => settings.drives?.[letter] === undefined);
    if (!drive) throw new InputError('run needs one of the drives B, C and D for the program');
    const keys = commandKeys(drive, words);
    const drives = { A: '.', ...settings.drives, [drive]: programDisk(program) };
    const dialogue = await job.start({ drives, wanted: text, quiet: true });
    job.stopOnSignal(dialogue);
    await dialogue.loop.settle();
    if (settings.monitor) job.debugging?.stopAtProgram();
    dialogue.send(keys);
    return dialogue;
  };

  return job.performOnConsole(async () => {
    let dialogue: Dialogue | undefined;
    try {
      if (fromTerminal && toTerminal && (settings.terminal ?? 'c64') !== 'c64') {
        dialogue = await job.runInTerminal(start, ({ session }) => session.atPrompt);
        throwFailure(dialogue);
      } else {
        dialogue = await start();
        job.printOutput(dialogue, ['program'], toTerminal ? liveText : undefined);
        const monitor = settings.monitor ? job.debugging : undefined;
        const keys = fromTerminal ? terminalKeys(dialogue) : pipedKeys();
        await feed(dialogue, monitor ? () => monitor.programWaits() : oneKeyFrom(keys, dialogue));
      }
      return 'the program ended';
    } finally {
      if (dialogue) job.record({ line: 1, text, z80TStates: dialogue.z80TStates });
    }
  });
}
