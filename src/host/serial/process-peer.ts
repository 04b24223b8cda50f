import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { printable } from '../../common/text.ts';
import { DELIVERY_MS, forward, type Peer, type PeerEvents, settlesWithin } from './peer.ts';

/** How long a command may go on after its input has ended, and again after SIGTERM. */
const EXIT_MS = 2000;
/** What a command leaves running may hold its pipes open. */
const LAST_WORDS_MS = 100;
const KEPT_ERROR_LENGTH = 200;
/** The shell's statuses for a command that it cannot run or find. */
const NOT_STARTED = [126, 127];
const HAS_GROUPS = process.platform !== 'win32';

/** Reaches all the processes of a pipeline. */
function signal(child: ChildProcess, name: NodeJS.Signals): void {
  try {
    if (HAS_GROUPS && child.pid !== undefined) process.kill(-child.pid, name);
    else child.kill(name);
  } catch {
    // They have ended already.
  }
}

/** A shell command whose stdin and stdout are the line. Its stderr is shown only if it fails. */
export async function startPeer(command: string, events: PeerEvents): Promise<Peer> {
  const child = spawn(command, { shell: true, detached: HAS_GROUPS, stdio: 'pipe' });
  await once(child, 'spawn');
  const { stdin, stdout, stderr } = child;
  let errorText = '';
  let isHungUp = false;
  stderr.setEncoding('utf8').on('data', (text: string) => {
    errorText = (errorText + text).slice(-KEPT_ERROR_LENGTH);
  });
  stdin.on('error', () => events.refused());
  const errorsEnded = once(stderr, 'close').catch(() => {});
  const outputEnded = forward(stdout, events).catch(() => {});

  const exited = once(child, 'exit').then(async ([status, signalName]): Promise<string | undefined> => {
    // To be hung up on in the middle of its work is no fault of the command's.
    if (status === 0 || (isHungUp && !NOT_STARTED.includes(status))) return undefined;
    await settlesWithin(errorsEnded, LAST_WORDS_MS);
    const lastLine = errorText
      .trim()
      .split(/[\r\n]+/)
      .at(-1);
    const ending = signalName ? `it was ended by ${signalName}` : `it ended with status ${status}`;
    return lastLine ? `${ending} (${printable(lastLine)})` : ending;
  });
  // A command that has only closed its output may be waiting for more input.
  const reported = outputEnded.then(async () => {
    if (!(await settlesWithin(exited, LAST_WORDS_MS))) events.ended();
    events.ended(await exited);
  });

  return {
    isConnected: true,
    write(bytes) {
      if (stdin.writable) stdin.write(bytes);
      else events.refused();
    },
    async close() {
      isHungUp = true;
      const delivered = new Promise<void>((resolve) => stdin.end(resolve));
      if (!(await settlesWithin(Promise.race([delivered, exited]), DELIVERY_MS))) events.refused();
      await settlesWithin(exited, EXIT_MS);
      signal(child, 'SIGTERM');
      if (!(await settlesWithin(exited, EXIT_MS))) signal(child, 'SIGKILL');
      for (const stream of [stdin, stdout, stderr]) stream.destroy();
      await settlesWithin(reported, EXIT_MS);
    },
  };
}
