import { atMost, bytesAt, type Cell, less, lessUnsigned, wordsAt } from '../../generator/routine.ts';
import { CODE_MARKS_OFFSET } from '../../shared-ram.ts';
import { EACH_BYTE, Stop } from '../stops.ts';
import { STOPS_OFFSET, slotOffset } from '../workspace.ts';
import { type Frame, REFRESH_BITS } from './loop-datapath.ts';

/** 21 T-states and two refreshes. */
const ROUND_COST = (21 << REFRESH_BITS) + 2;

/** Makes `width` rounds at a time, for as long as none of them is unusual. `cells` are HL, DE, BC and the counter. */
function moveBy({ routine, code }: Frame, cells: Cell[], step: number, width: 1 | 4): void {
  const arrayAt = width === 1 ? bytesAt : wordsAt;
  routine.block('moved', () =>
    routine.loop('move', () => {
      const [hl, de, bc, counter] = cells.map((cell) => routine.get(cell));
      const ramOffset = routine.get({ offset: slotOffset('ramOffset') });
      const [from, to] = [hl.add(ramOffset).word, de.add(ramOffset).word];
      const stops = routine.load(arrayAt(STOPS_OFFSET), from).or(routine.load(arrayAt(STOPS_OFFSET), to));
      const marks = routine.load(arrayAt(CODE_MARKS_OFFSET), to);
      routine.goTo('moved', less(counter, (width - 1) * ROUND_COST));
      routine.goTo('moved', atMost(bc, width));
      routine.goTo('moved', stops.and(Stop.data * EACH_BYTE).or(marks));
      // The instruction's two bytes must stay, and a word must not hold a byte that an earlier round of its own writes.
      routine.goTo('moved', lessUnsigned(to.add(width - 1).sub(routine.get(code)), width + 1));
      if (width > 1) routine.goTo('moved', lessUnsigned(to.sub(from), width));
      routine.store(arrayAt(0), to, routine.load(arrayAt(0), from));
      const moved = [hl.add(step * width).word, de.add(step * width).word];
      const values = [...moved, bc.sub(width), counter.sub(width * ROUND_COST)];
      routine.setAll(cells.map((cell, index) => [cell, values[index]]));
      routine.goTo('move');
    }),
  );
}

/**
 * For after a round of LDIR or LDDR that repeats. Every such round leaves the same flags and MEMPTR, so more of them
 * need only move bytes and count. Whatever is unusual, the last round too, is left to the instruction itself.
 */
export function moveOn(frame: Frame, step: number): void {
  const { routine } = frame;
  const cells = [frame.cellOf('hl'), frame.cellOf('de'), frame.cellOf('bc'), frame.counter];
  const locals = cells.map(() => routine.local());
  routine.setAll(locals.map((local, index) => [local, routine.get(cells[index])]));
  if (step > 0) moveBy(frame, locals, step, 4);
  moveBy(frame, locals, step, 1);
  routine.setAll(cells.map((cell, index) => [cell, routine.get(locals[index])]));
}
