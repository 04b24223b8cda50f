import { RAM_BYTES } from '../../shared-ram.ts';
import { type Code, Op } from '../../wasm.ts';
import type { Core } from '../core.ts';

/** Places that chips or ROM lie over. A place is an address in RAM, and not the Z80's. */
export interface Hole {
  start: number;
  end: number;
}

export interface RamView {
  readonly ramOffset: number;
  /** In order. The last ends with RAM, and may be empty. */
  readonly holes: readonly Hole[];
}

export function holesOf({ pages, ramOffset }: Core): Hole[] {
  const holes: Hole[] = [];
  for (let place = 0; place <= RAM_BYTES; place += 0x100) {
    if (place < RAM_BYTES && pages[((place - ramOffset) >> 8) & 0xff] === 0) continue;
    const [last, end] = [holes.at(-1), Math.min(place + 0x100, RAM_BYTES)];
    if (last?.end === place) last.end = end;
    else holes.push({ start: place, end });
  }
  return holes;
}

export function isPlain({ holes }: RamView, first: number, length: number): boolean {
  return holes.every(({ start, end }) => first + length <= start || (first >= end && end < RAM_BYTES));
}

/** How many places from `first` on, upwards or downwards, are plain RAM. */
export function plainRun(view: RamView, first: number, step: number): number {
  if (!isPlain(view, first, 1)) return 0;
  if (step > 0) return (view.holes.find(({ start }) => start > first)?.start ?? RAM_BYTES) - first;
  return first + 1 - (view.holes.findLast(({ end }) => end <= first)?.end ?? 0);
}

/** Branches to `label` unless `length` bytes are plain RAM, from the place that is in the local `first`. */
export function writeRangeTest(code: Code, { holes }: RamView, first: number, length: number, label: unknown): void {
  for (const { start, end } of holes) {
    const lowest = Math.max(0, start - length + 1);
    if (lowest === RAM_BYTES) continue;
    code.get(first).constant(lowest);
    if (end === RAM_BYTES) code.op(Op.atLeastUnsigned);
    else
      code
        .op(Op.sub)
        .constant(end - lowest)
        .op(Op.lessUnsigned);
    code.branch(label, Op.brIf);
  }
}
