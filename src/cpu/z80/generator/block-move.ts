import { bytesAt, equal, less } from '../../generator/routine.ts';
import { CODE_MARKS_OFFSET } from '../../shared-ram.ts';
import { Stop } from '../stops.ts';
import { slotOffset } from '../workspace.ts';
import { type Frame, RAM, REFRESH_BITS, STOPS } from './loop-datapath.ts';

/** 21 T-states and two refreshes. */
const ROUND_COST = (21 << REFRESH_BITS) + 2;

/**
 * For after a round of LDIR or LDDR that repeats. Every such round leaves the same flags and MEMPTR, so more of them
 * need only move bytes and count. Whatever is unusual, the last round too, is left to the instruction itself.
 */
export function moveOn(frame: Frame, step: number): void {
  const { routine } = frame;
  const cells = [frame.cellOf('hl'), frame.cellOf('de'), frame.cellOf('bc'), frame.counter];
  const locals = cells.map(() => routine.local());
  routine.setAll(locals.map((local, index) => [local, routine.get(cells[index])]));
  routine.block('moved', () =>
    routine.loop('move', () => {
      const [hl, de, bc, counter] = locals.map((local) => routine.get(local));
      const ramOffset = routine.get({ offset: slotOffset('ramOffset') });
      const [from, to] = [hl.add(ramOffset).word, de.add(ramOffset).word];
      const stops = routine.load(STOPS, from).or(routine.load(STOPS, to)).and(Stop.data);
      routine.goTo('moved', less(counter, 0));
      routine.goTo('moved', equal(bc, 1));
      routine.goTo('moved', stops.or(routine.load(bytesAt(CODE_MARKS_OFFSET), to)));
      routine.goTo('moved', to.sub(routine.get(frame.code)).shr(1).isZero);
      routine.store(RAM, to, routine.load(RAM, from));
      const values = [hl.add(step).word, de.add(step).word, bc.sub(1), counter.sub(ROUND_COST)];
      routine.setAll(locals.map((local, index) => [local, values[index]]));
      routine.goTo('move');
    }),
  );
  routine.setAll(cells.map((cell, index) => [cell, routine.get(locals[index])]));
}
