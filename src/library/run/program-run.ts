import { patternText } from '../../common/pattern.ts';
import { RunError, Status } from '../../common/run-error.ts';
import { printable } from '../../common/text.ts';
import { transcriptText } from '../../console/transcript.ts';
import type { Driver } from '../../session/driver.ts';
import { TextTail } from '../../session/output/reply.ts';
import { type Launch, withRealName } from './launch.ts';

/** Types the program's next keys when it waits. False if there are no more. */
export type KeySource = () => Promise<boolean>;

const SHOWN_LINE_LENGTH = 200;

/** Boots, and queues the command. From then on a failure that CP/M reports ends the run. */
export async function startProgram(driver: Driver, launch: Launch): Promise<void> {
  await driver.settle();
  driver.onFailure = (reason) => {
    throw new RunError(Status.cpmFailure, `CP/M failed: ${withRealName(reason, launch)}`);
  };
  const command = String.fromCharCode(...launch.keys).trimEnd();
  driver.session.terminalLink?.replaceEcho(withRealName(command, launch));
  driver.send(launch.keys);
}

export async function runToEnd(driver: Driver, giveKeys: KeySource): Promise<void> {
  for (;;) {
    await driver.settle();
    if (driver.session.atPrompt) return;
    if (!(await giveKeys())) throw new RunError(Status.inputEnded, 'stdin ended while the program waited for input');
  }
}

/** Does `work`, and fails with status 3 if the program has printed one of `patterns`, however it ended. */
export async function failingOn(
  patterns: (string | RegExp)[],
  driver: Driver,
  work: () => Promise<unknown>,
): Promise<void> {
  if (patterns.length === 0) return void (await work());
  const printed = new TextTail();
  driver.session.output.listen((bytes, source) => {
    if (source === 'program') printed.append(transcriptText(bytes));
  });
  const ending = await work().then(
    () => undefined,
    (error: unknown) => ({ error }),
  );
  // A limit or a signal leaves no time for a search.
  const { error } = ending ?? {};
  if (ending && !(error instanceof RunError && error.status < Status.limitReached)) throw error;
  const { text, overflowed } = printed;
  for (const pattern of patterns) {
    if (!(await driver.deadline.holds(text, pattern))) continue;
    const start =
      text.lastIndexOf('\n', typeof pattern === 'string' ? text.indexOf(pattern) : text.search(pattern)) + 1;
    const [line] = text.slice(start, start + SHOWN_LINE_LENGTH).split('\n');
    throw new RunError(
      Status.cpmFailure,
      printable(`the program printed ${patternText(pattern)}, in "${line.trim()}"`),
    );
  }
  if (ending) throw error;
  if (overflowed) throw new RunError(Status.cpmFailure, 'the output is longer than the 16 MB that can be checked');
}
