// The 6510's turns that WebAssembly serves within a run of the Z80. See express/express.ts.
import {
  atLeastUnsigned,
  atMost,
  bytesAt,
  type Condition,
  equal,
  GIVE_UP,
  less,
  Routine,
  wordsAt,
} from '../../cpu/generator/routine.ts';
import { slot as slotOf6510 } from '../../cpu/mos6510/generator/frame.ts';
import { pollingRoutine, timeOf6510 } from '../../cpu/mos6510/generator/polling.ts';
import type { Value } from '../../cpu/value.ts';
import { slot as slotOfZ80 } from '../../cpu/z80/generator/loop.ts';
import { DATA_ADDRESS, FLAGS_ADDRESS } from '../addresses.ts';
import { Turn } from '../express/desk.ts';
import { MOST_TURNS, TURN_KINDS_OFFSET, TURNS_OFFSET } from '../express/workspace.ts';
import { expectJiffy, JIFFY_FLAGS, MARGIN_CYCLES } from './jiffies.ts';
import { expressSlot as slot, timeOfZ80 } from './slots.ts';
import { expectJumpAt } from './watches.ts';

const LONGEST_ACCESS_T_STATES = 16;
const MORE_THAN_OVERSPENT_T_STATES = 0x100;

const kindOf = (routine: Routine, command: Value): Value => routine.load(bytesAt(TURN_KINDS_OFFSET), command);

/** An access that may reach a limit of the run is reported. */
export function expectTime(routine: Routine): void {
  routine.goTo(GIVE_UP, atMost(routine.get(slotOfZ80('tStatesLeft')), LONGEST_ACCESS_T_STATES));
}

export function expectTurnCode(routine: Routine, address: Value): void {
  const start = routine.get(slot('turnCodeStart'));
  routine.goTo(GIVE_UP, atLeastUnsigned(address.sub(start), routine.get(slot('turnCodeLength'))));
  expectJumpAt(routine, start);
}

/** For the instruction that hands over. Gives up unless the order allows the turn. */
export function beginTurn(routine: Routine, nextAddress: Value): void {
  const command = routine.load(bytesAt(0), routine.get(slot('commandAddress')));
  const kind = kindOf(routine, command);
  routine.goTo(GIVE_UP, kind.and(routine.get(slot('turns'))).isZero);
  expectTurnCode(routine, nextAddress);
  expectTime(routine);
  routine.goTo(GIVE_UP, atMost(MOST_TURNS, routine.get(slot('turnCount'))));
  routine.block('rationed', () => {
    routine.when(equal(kind, Turn.rationed), () => {
      routine.goTo(GIVE_UP, atMost(routine.get(slot('rationLeft')), 0));
      routine.add(slot('rationLeft'), -1);
      routine.goTo('rationed');
    });
    routine.set(slot('rationLeft'), routine.get(slot('ration')));
  });
  routine.setAll([
    [slot('inTurn'), 1],
    [slot('turnCommand'), command],
    [slot('turnStartCycles'), timeOf6510(routine)],
    [slot('turnStartMap'), routine.get(slotOf6510('map'))],
  ]);
}

/** Follows that instruction. */
export function logTurn(routine: Routine): void {
  const command = routine.get(slot('turnCommand'), 0xff);
  const kind = kindOf(routine, command);
  const isRepeat = kind.and(routine.get(slot('lastTurnKind'))).and(Turn.plain);
  routine.when(isRepeat.isZero, () => {
    const index = routine.get(slot('turnCount')).shl(3);
    routine.store(wordsAt(TURNS_OFFSET), index, routine.get(slot('logLength')).shl(8).or(command));
    routine.store(wordsAt(TURNS_OFFSET + 4), index, timeOfZ80(routine));
    routine.add(slot('turnCount'), 1);
    routine.set(slot('lastTurnKind'), kind);
  });
}

/** For a read of the 6510's that the turn may be able to make possible. */
export function giveUpFor(routine: Routine, address: number, condition: Condition): void {
  routine.when(condition, () => {
    routine.set(slot('wantedAddress'), address);
    routine.goTo(GIVE_UP);
  });
}

/** The 6510 spends the Z80's T-states, which brings the Z80 to the end of the run in time. */
function lend(routine: Routine, tStates: Value): void {
  const [left, lent] = [slotOfZ80('tStatesLeft'), slotOfZ80('tStatesLent')];
  routine.setAll([
    [left, routine.get(left).sub(tStates)],
    [lent, routine.get(lent).add(tStates)],
  ]);
}

/** Serves the turn, or goes on with it. If it cannot be finished, the Z80's run is brought to an end. */
export function turnRoutine(execute: Routine): Routine {
  const routine = new Routine(0);
  const polling = pollingRoutine(execute);
  const end = routine.local();
  const [start, z80Cycles] = [timeOf6510(routine), timeOfZ80(routine).shr(1)];
  const runUntil = (time: Value): void => {
    routine.call(polling, time, routine.get(slot('irqWorked')).sub(z80Cycles));
    routine.goTo(GIVE_UP, routine.get(slot('inTurn')).isZero);
  };

  function acknowledgeJiffy(now: Value): void {
    // Unmasked, or at the end of the run, the 6510 would have to remember that the line was low.
    routine.goTo(GIVE_UP, routine.get(slotOf6510('irqMask')).isZero);
    routine.goTo(GIVE_UP, less(routine.get(end), now.add(MARGIN_CYCLES)));
    expectJiffy(routine, now.add(z80Cycles));
    routine.set(slot('flags'), JIFFY_FLAGS);
    runUntil(now.add(1));
    routine.setAll([
      [slot('flags'), 0],
      [slot('acknowledgedWorked'), timeOf6510(routine).add(z80Cycles)],
      [slot('irqWorked'), routine.get(slot('nextJiffyWorked'))],
    ]);
    routine.goTo('run');
  }

  routine.set(end, routine.get(slot('endWorked')).sub(z80Cycles));
  routine.when(less(routine.get(slot('endCycles')), routine.get(end)), () =>
    routine.set(end, routine.get(slot('endCycles'))),
  );
  routine.block(GIVE_UP, () =>
    routine.loop('run', () => {
      routine.set(slot('wantedAddress'), 0);
      runUntil(routine.get(end));
      const [now, wanted] = [timeOf6510(routine), routine.get(slot('wantedAddress'))];
      routine.goTo(GIVE_UP, atMost(routine.get(end), now));
      routine.when(equal(wanted, DATA_ADDRESS), () => {
        routine.set(slotOfZ80('awaitsBus'), 1);
        routine.goTo(GIVE_UP);
      });
      routine.when(equal(wanted, FLAGS_ADDRESS), () => acknowledgeJiffy(now));
      runUntil(now.add(1));
      routine.goTo('run', timeOf6510(routine).sub(now));
    }),
  );
  lend(routine, timeOf6510(routine).sub(start).shl(1));
  routine.when(routine.get(slotOfZ80('awaitsBus')), () => routine.return(0));
  const hasNewMap = routine.get(slotOf6510('map')).xor(routine.get(slot('turnStartMap')));
  routine.when(routine.get(slot('inTurn')).or(hasNewMap), () =>
    // The run ends only if something is lent, and the last instructions may have overspent.
    lend(routine, routine.get(slotOfZ80('tStatesLeft')).add(MORE_THAN_OVERSPENT_T_STATES)),
  );
  routine.return(0);
  return routine;
}
