// What the Z80 does in WebAssembly where its loop stops: it enters translated code, passes a watch or reaches the bus.
import { atMost, equal, GIVE_UP, less, Routine, wordsAt } from '../../generator/routine.ts';
import { type Operand, Value } from '../../value.ts';
import { COUNT_ALL, NO_COUNTING } from '../slots.ts';
import { Stop } from '../stops.ts';
import { ENTRIES_OFFSET } from '../workspace.ts';
import { busRoutine, mainRoutine, slot } from './loop.ts';
import { type QuickBus, REFRESH_BITS, STOPS } from './loop-datapath.ts';

/** Short enough for the counter. V8 moves to optimised code only at a call, so the loop must return now and then. */
const STINT_T_STATES = 1 << 15;

const codeOf = (routine: Routine): Value => routine.get(slot('pc')).add(routine.get(slot('ramOffset'))).word;

/** Lets `callee` run on the slots `code` and `counter` for up to so many T-states. Gives the counter's fall. */
function spend(routine: Routine, callee: Routine, tStates: Operand): Value {
  const counter = Value.of(tStates).shl(REFRESH_BITS).sub(1);
  routine.setAll([
    [slot('code'), codeOf(routine)],
    [slot('counter'), counter],
  ]);
  routine.call(callee);
  const spent = counter.sub(routine.get(slot('counter')));
  routine.setAll([
    [slot('pc'), routine.get(slot('code')).sub(routine.get(slot('ramOffset'))).word],
    [slot('tStatesLeft'), routine.get(slot('tStatesLeft')).sub(spent.shr(REFRESH_BITS))],
    [slot('refreshes'), routine.get(slot('refreshes')).add(spent.and((1 << REFRESH_BITS) - 1))],
  ]);
  return spent;
}

/** Runs one instruction whatever stops it has, and returns 0 if it needs its handler. The parameter is `hotCount`. */
function passRoutine(main: Routine): Routine {
  const routine = new Routine(1);
  const code = codeOf(routine);
  const stops = routine.load(STOPS, code);
  routine.set(slot('hotCount'), routine.get(routine.parameters[0]));
  routine.store(STOPS, code, 0);
  const spent = spend(routine, main, 1);
  routine.store(STOPS, code, stops);
  routine.return(spent);
  return routine;
}

/** `Interpreter.runCommon`. */
export function z80Routine(quickBus: QuickBus): Routine {
  const routine = new Routine(1);
  const main = mainRoutine();
  const pass = passRoutine(main);
  const [stint, stops] = [routine.local(), routine.local()];
  const hotCount = (): Value => routine.get(routine.parameters[0]);
  const endUnlessTimeIsLeft = (): void => routine.goTo(GIVE_UP, atMost(routine.get(slot('tStatesLeft')), 0));
  const readStops = (): void => routine.set(stops, routine.load(STOPS, codeOf(routine)));

  function interpret(): void {
    routine.set(stint, routine.get(slot('tStatesLeft')));
    routine.when(less(STINT_T_STATES, routine.get(stint)), () => routine.set(stint, STINT_T_STATES));
    routine.set(slot('hotCount'), hotCount());
    spend(routine, main, routine.get(stint));
    routine.goTo('next', less(routine.get(slot('counter')), 0));
    readStops();
  }

  /** Translated code ends before an instruction that it cannot run, so that one is interpreted, entry or not. */
  function enterTranslation(): void {
    routine.call({ tableSlot: 0 }, routine.load(wordsAt(ENTRIES_OFFSET), routine.get(slot('pc')).shl(2)));
    endUnlessTimeIsLeft();
    readStops();
    routine.goTo('next', routine.get(stops).isZero);
    routine.when(equal(routine.get(stops), Stop.entry), () => routine.goTo('next', routine.call(pass, NO_COUNTING)));
  }

  function passWatch(): void {
    routine.goTo(GIVE_UP, equal(routine.get(slot('pc')), routine.get(slot('servedWatch'))));
    quickBus.passWatch(routine, () => routine.goTo(GIVE_UP, routine.call(pass, hotCount()).isZero));
    routine.goTo('next');
  }

  routine.when(routine.get(slot('awaitsBus')), () => {
    routine.set(slot('awaitsBus'), 0);
    quickBus.resume(routine);
  });
  routine.block(GIVE_UP, () =>
    routine.loop('next', () => {
      routine.goTo(GIVE_UP, routine.get(slot('awaitsBus')));
      endUnlessTimeIsLeft();
      readStops();
      routine.when(routine.get(stops).isZero, interpret);
      routine.when(equal(routine.get(stops), Stop.entry), enterTranslation);
      routine.when(equal(routine.get(stops).and(~Stop.entry), Stop.watch), passWatch);
      routine.goTo(GIVE_UP, routine.get(stops).and(~Stop.entry));
      // What follows is not counted, which only the translator's sampling can put up with.
      routine.goTo(GIVE_UP, equal(hotCount(), COUNT_ALL));
      routine.goTo(GIVE_UP, spend(routine, busRoutine(quickBus), 1).isZero);
      quickBus.afterAccess(routine);
      routine.goTo('next');
    }),
  );
  routine.return(0);
  return routine;
}
