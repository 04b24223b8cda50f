// WebAssembly's side of express/jiffies.ts.
import { ROWS } from '../../chips/vic-registers.ts';
import { atMost, GIVE_UP, less, Routine } from '../../cpu/generator/routine.ts';
import { Value } from '../../cpu/value.ts';
import { expressSlot as slot } from './slots.ts';

/** Timer A's flag, and the bit that says that it has interrupted. */
export const JIFFY_FLAGS = 0x81;
/** The chip itself must answer a read that comes this close to an interrupt. */
export const MARGIN_CYCLES = 8;

/** How many cycles the bad lines take from a frame before the cycle that is its parameter. */
function stolenRoutine(): Routine {
  const routine = new Routine(1);
  const [rest, rows, stolen] = [routine.parameters[0], routine.local(), routine.local()];
  routine.set(rest, routine.get(rest).sub(routine.get(slot('firstStallCycle'))));
  routine.block('counted', () =>
    routine.loop('row', () => {
      const stallCycles = routine.get(slot('stallCycles'));
      routine.goTo('counted', atMost(routine.get(rest), 0));
      routine.when(less(routine.get(rest), stallCycles), () =>
        routine.return(routine.get(stolen).add(routine.get(rest))),
      );
      routine.add(stolen, stallCycles);
      routine.add(rest, Value.of(0).sub(routine.get(slot('rowCycles'))));
      routine.add(rows, 1);
      routine.goTo('row', less(routine.get(rows), ROWS));
    }),
  );
  routine.return(routine.get(stolen));
  return routine;
}

function passJiffy(routine: Routine, stolen: Routine): void {
  const [worked, frameCycle] = [slot('nextJiffyWorked'), slot('frameCycle')];
  const takeOff = (cycle: Value): void => {
    const cycles = routine.call(stolen, cycle);
    routine.set(worked, routine.get(worked).sub(cycles));
  };
  const stolenBefore = routine.call(stolen, routine.get(frameCycle));
  routine.add(worked, stolenBefore.add(routine.get(slot('jiffyCycles'))));
  routine.add(frameCycle, routine.get(slot('jiffyCycles')));
  routine.loop('frame', () =>
    routine.when(atMost(routine.get(slot('frameCycles')), routine.get(frameCycle)), () => {
      routine.set(frameCycle, routine.get(frameCycle).sub(routine.get(slot('frameCycles'))));
      takeOff(routine.get(slot('frameCycles')));
      routine.goTo('frame');
    }),
  );
  takeOff(routine.get(frameCycle));
}

/** Gives up unless a read of the flags at about this time is sure to find JIFFY_FLAGS, and finds the next jiffy. */
export function expectJiffy(routine: Routine, worked: Value): void {
  const next = (): Value => routine.get(slot('nextJiffyWorked'));
  routine.goTo(GIVE_UP, routine.get(slot('jiffyCycles')).isZero);
  routine.goTo(GIVE_UP, less(worked.sub(MARGIN_CYCLES), routine.get(slot('irqWorked'))));
  routine.loop('jiffy', () =>
    routine.when(less(next(), worked.sub(MARGIN_CYCLES)), () => {
      passJiffy(routine, stolenRoutine());
      routine.goTo('jiffy');
    }),
  );
  routine.goTo(GIVE_UP, less(next(), worked.add(2 * MARGIN_CYCLES)));
}
