import { latin1Text } from '../../common/bytes.ts';
import { type Keystroke, textKeys } from '../../console/keys.ts';
import type { Machine, MachineState } from '../../machine/machine.ts';
import { BDOS_BYTES, BIOS_BYTES, Z80_OFFSET } from '../guest/addresses.ts';
import type { BiosKeyboard } from '../guest/bios-keyboard.ts';
import { Checkpoints } from './checkpoint.ts';
import { TrialRun } from './trial-run.ts';

export interface Question {
  /** A machine to try things on. */
  copy: Machine;
  present: MachineState;
  bios: BiosKeyboard;
  /** What is left to type. */
  keys: readonly Keystroke[];
  /** The lines of memory that this program changed in its last wait. */
  familiarLines: readonly number[] | null;
  /** It is too early to ask about any other loop than that one. */
  onlyFamiliar: boolean;
}

/** A wait comes with the lines of memory that its loop changes; work, with the time for which it surely goes on. */
export type Verdict = { waits: true; lines: number[] } | { waits: false; seconds: number };

/** Each step yields the cycles that it took. */
type Steps<Result> = Generator<number, Result>;

/** What a waiting loop is likely to want, for when nothing is left to type. */
const LIKELY_KEYS = textKeys('\r YNQ1\x1bABCDEFGHIJKLMOPRSTUVWXZ234567890*+-./,:;<=>?#!\r');
const SAMPLE_SECONDS = 0.05;
const MOST_LINES_OF_A_WAITING_LOOP = 24;
const LONGEST_KEY_TRIAL_SECONDS = 120;
const KEY_TRIAL_OUTPUT_BYTES = 2048;
/** A loop that does not end by itself within this, or within this many scans, never does. */
const HORIZON = { seconds: 3600, scans: 1 << 20 };
const FAMILIAR_HORIZON_SECONDS = { betweenKeys: 1, beforeKeys: 10 };
/** Output is compared in pieces of this length. */
const PIECE_BYTES = 3;

function toScanAfter(trial: TrialRun, seconds: number): Steps<void> {
  trial.stopsAtScan = () => trial.seconds >= seconds;
  return trial.run(Infinity);
}

/** The lines of memory that change twice in a row. Undefined if they are too many for a loop that only waits. */
function* changingLines(trial: TrialRun, checkpoints: Checkpoints): Steps<number[] | undefined> {
  const samples: number[][] = [];
  yield* toScanAfter(trial, 0);
  while (samples.length < 2 && !trial.hasLeft) {
    const before = checkpoints.take();
    yield* toScanAfter(trial, trial.seconds + SAMPLE_SECONDS);
    const lines = checkpoints.changedLines(before, MOST_LINES_OF_A_WAITING_LOOP + 1);
    if (lines.length > MOST_LINES_OF_A_WAITING_LOOP) return undefined;
    samples.push(lines);
  }
  return trial.hasLeft ? undefined : samples[0].filter((line) => samples[1].includes(line));
}

/** Whether keys make the guest do anything that it would not do anyway. */
function* keysMatter({ copy, present, bios, keys }: Question): Steps<boolean> {
  const typed = new TrialRun(copy, present, bios, keys.length > 0 ? keys : LIKELY_KEYS);
  typed.mostOutputBytes = KEY_TRIAL_OUTPUT_BYTES;
  typed.stopsAtScan = () => typed.hasTypedAll;
  yield* typed.run(LONGEST_KEY_TRIAL_SECONDS);
  if (typed.hasLeft) return true;
  if (typed.output.length === 0) return false;
  const { seconds } = typed;
  const alone = new TrialRun(copy, present, bios);
  yield* alone.run(seconds);
  // Keys change its pace a little, in either direction.
  const common = Math.min(typed.output.length, alone.output.length);
  return (
    typed.output.length > 2 * common ||
    typed.output.slice(0, common).some((byte, index) => byte !== alone.output[index])
  );
}

/** A number counts as any other. */
function textOf(output: readonly number[]): string {
  return latin1Text(Uint8Array.from(output)).replace(/\d+/g, '0');
}

/** Whether all that was printed `early` is printed again `late`, which may be a single round of the loop. */
function recurs(early: readonly number[], late: readonly number[]): boolean {
  const piecesOf = (text: string): string[] =>
    Array.from({ length: text.length }, (_, start) => text.slice(start, start + PIECE_BYTES));
  const later = new Set(piecesOf(textOf(late).repeat(PIECE_BYTES)));
  return piecesOf(textOf(early)).every((piece) => later.has(piece));
}

/** Lets the guest run with no key, in stretches that double, until it leaves its loop, repeats itself or is far. */
function* followLoop(question: Question, checkpoints: Checkpoints, lines: number[], horizon: number): Steps<Verdict> {
  const trial = new TrialRun(question.copy, question.present, question.bios);
  // A computation that has ended, in another loop that polls, leaves its variables alone.
  const isSameLoop = (changed: number[] = []): boolean =>
    lines.length === 0 || lines.some((line) => changed.includes(line));
  yield* toScanAfter(trial, 0);
  for (let end = horizon / 2 ** Math.ceil(Math.log2(horizon)); ; end *= 2) {
    const [before, { seconds }, printedBefore] = [checkpoints.take(), trial, trial.output.length];
    let repeats = false;
    let nextClockScan = 0;
    trial.stopsAtScan = () => {
      repeats = checkpoints.repeats(before);
      if (repeats || trial.scans < nextClockScan) return repeats;
      nextClockScan = trial.scans + (trial.scans >> 8);
      // Output needs a whole stretch in which to come again.
      return trial.seconds >= end || (trial.scans >= HORIZON.scans && trial.output.length === 0);
    };
    yield* trial.run(Infinity);
    if (trial.hasLeft || trial.hasPrintedEnough) return { waits: false, seconds: trial.seconds };
    const [early, late] = [trial.output.slice(0, printedBefore), trial.output.slice(printedBefore)];
    const changed = repeats ? yield* changingLines(trial, checkpoints) : checkpoints.changedLines(before);
    if (!isSameLoop(changed)) return { waits: false, seconds: seconds / 2 };
    if (!(repeats || end >= horizon || trial.scans >= HORIZON.scans)) continue;
    // A short look proves nothing about a guest that prints.
    const goesOn = horizon < HORIZON.seconds && !repeats ? trial.output.length === 0 : recurs(early, late);
    return goesOn ? { waits: true, lines } : { waits: false, seconds: 0 };
  }
}

/**
 * Tells a loop that waits for a key from a computation that polls for a break, where no state repeats soon. It waits if
 * it changes little, if a key would make it do something, and if it would otherwise go on as it is for ever.
 */
export function* lookAhead(question: Question): Steps<Verdict> {
  const { copy, present, bios, keys, familiarLines, onlyFamiliar } = question;
  // The system's own variables, such as the console's column, say nothing about the program.
  const system = { start: bios.address - BDOS_BYTES + Z80_OFFSET, end: bios.address + BIOS_BYTES + Z80_OFFSET };
  const checkpoints = new Checkpoints(copy, system);
  const lines = yield* changingLines(new TrialRun(copy, present, bios), checkpoints);
  const isNear = (line: number): boolean => familiarLines?.some((known) => Math.abs(known - line) <= 1) ?? false;
  const isFamiliar = familiarLines !== null && lines?.every(isNear);
  if (!lines || (onlyFamiliar && !isFamiliar) || !(yield* keysMatter(question))) return { waits: false, seconds: 0 };
  if (isFamiliar) {
    const seconds = FAMILIAR_HORIZON_SECONDS[keys.length > 0 ? 'betweenKeys' : 'beforeKeys'];
    const verdict = yield* followLoop(question, checkpoints, lines, seconds);
    if (verdict.waits || verdict.seconds > 0 || onlyFamiliar) return verdict;
  }
  return yield* followLoop(question, checkpoints, lines, HORIZON.seconds);
}
