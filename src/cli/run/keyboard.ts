import { readFileSync } from 'node:fs';
import { CONTROL_C, RETURN } from '../../console/keys.ts';
import type { KeySource } from '../../library/run/program-run.ts';
import type { Driver } from '../../session/driver.ts';
import { interruption } from '../signals.ts';

const BACKSPACE = 0x08;
const LINE_FEED = 0x0a;
const RUBOUT = 0x7f;
const QUIT_KEY = 0x1d;
/** A tool that ends sooner leaves the terminal alone, and with it what is typed ahead for the shell. */
const TAKE_OVER_MS = 500;
/** What comes this soon was typed while the terminal still made LF of Enter. */
const TYPED_AHEAD_MS = 50;
const PLAYING_SLICE_CYCLES = 1 << 15;
/** Five seconds. */
const RECENT_TSTATES = 10_000_000;

/** A job in the background is stopped if it touches the terminal. Only Linux tells. */
function isInBackground(): boolean {
  try {
    const [, , group, , , foregroundGroup] =
      readFileSync('/proc/self/stat', 'latin1').split(') ').pop()?.split(' ') ?? [];
    return group !== foregroundGroup;
  } catch {
    return false;
  }
}

/** A person's keys, each pressed at the program's next poll. The terminal is left alone until the program wants one. */
export function terminalKeyboard(driver: Driver): KeySource {
  const { session, deadline } = driver;
  const startMs = performance.now();
  let takenOverMs: number | undefined;
  let arrived = (): void => {};
  const receive = (chunk: Buffer): void => {
    const isTypedAhead = performance.now() - (takenOverMs ?? 0) < TYPED_AHEAD_MS;
    for (const code of chunk) {
      const key =
        code === RUBOUT ? BACKSPACE : code === LINE_FEED && (isTypedAhead || chunk.length > 1) ? RETURN : code;
      // A program that is not listening cannot be told to stop.
      if (code === QUIT_KEY || (code === CONTROL_C && !session.waiting)) deadline.interrupt(interruption('SIGINT'));
      else if (code >= 0x80) continue;
      // Lines that are pasted or typed ahead wait their turn.
      else if (chunk.includes(LINE_FEED) || (chunk.length > 1 && chunk.includes(RETURN))) session.type([key]);
      else if (session.input.queue.hasPatientKey) session.type([key]);
      else session.input.queue.addUrgent([key]);
    }
    arrived();
  };
  const takeOver = (): void => {
    if (takenOverMs !== undefined) return;
    process.stdin.setRawMode(true).on('data', receive);
    takenOverMs = performance.now();
  };
  let mayTakeOver = true;
  driver.attachments.push({
    turnEnded: () => {
      if (!mayTakeOver || performance.now() - startMs < TAKE_OVER_MS) return;
      if (session.machine.z80.tStates - session.input.lastLookTStates > RECENT_TSTATES) return;
      mayTakeOver = false;
      if (!isInBackground()) takeOver();
    },
  });
  return async () => {
    takeOver();
    // A game goes on playing while it waits.
    const isPlaying = (): boolean => session.waiting && session.input.isWaitForeseen;
    if (isPlaying()) await driver.settle({ idle: true, isDone: () => !isPlaying(), sliceCycles: PLAYING_SLICE_CYCLES });
    else
      while (session.input.queue.length === 0) await driver.wait(new Promise<void>((resolve) => (arrived = resolve)));
    return true;
  };
}
