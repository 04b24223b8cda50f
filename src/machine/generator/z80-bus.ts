// What the Z80 does on the bus in WebAssembly: it repeats a glance at the keyboard, and has an express turn served.
import { bytesAt, equal, less, type Routine, unequal, wordsAt } from '../../cpu/generator/routine.ts';
import { slot as slotOf6510 } from '../../cpu/mos6510/generator/loop.ts';
import type { Value } from '../../cpu/value.ts';
import { slot as slotOfZ80 } from '../../cpu/z80/generator/loop.ts';
import { GIVE_UP, type QuickBus } from '../../cpu/z80/generator/loop-datapath.ts';
import { ADDRESS_OFFSET, SWITCH_ADDRESS } from '../addresses.ts';
import { GLANCES_OFFSET } from '../workspace.ts';
import { slot } from './slots.ts';

/** The 6510 spends the Z80's T-states, so it reaches no limit and no interrupt. See express.ts. */
function serveTurn(routine: Routine, mos6510: Routine): void {
  const left = slotOfZ80('tStatesLeft');
  const lent = slotOfZ80('tStatesLent');
  const budget = slotOf6510('budget');
  const lend = (tStates: Value): void =>
    routine.setAll([
      [left, routine.get(left).sub(tStates)],
      [lent, routine.get(lent).add(tStates)],
    ]);

  routine.when(less(1, routine.get(left).and(routine.get(slot('turnMayRun')))), () => {
    const [allowed, before, map] = [routine.get(left).shr(1), routine.get(budget), routine.get(slotOf6510('map'))];
    routine.setAll([
      [budget, allowed],
      [slot('budgetAtSwitch'), 0],
      [slotOf6510('maskLags'), 0],
      [slotOf6510('irqWaits'), 0],
    ]);
    routine.call(mos6510);
    const cycles = allowed.sub(routine.get(budget)).sub(routine.get(slot('budgetAtSwitch')));
    routine.set(budget, before.sub(cycles));
    routine.add(slotOf6510('maskLagBudget'), before.sub(allowed));
    lend(cycles.shl(1));
    routine.when(equal(routine.get(slotOf6510('map')), map), () =>
      routine.goTo('served', routine.get(slot('inExpressTurn')).isZero),
    );
  });
  lend(routine.get(left));
}

export function z80QuickBus(mos6510: Routine): QuickBus {
  return {
    read(routine, address) {
      const glance = address.and(1).shl(3);
      const key = routine.get(slotOfZ80('pc')).shl(16).or(address);
      routine.goTo(GIVE_UP, unequal(routine.load(wordsAt(GLANCES_OFFSET), glance), key));
      routine.goTo(GIVE_UP, key.isZero);
      return routine.load(bytesAt(GLANCES_OFFSET + 4), glance);
    },

    write(routine, address, byte, nextAddress) {
      const command = routine.load(bytesAt(0), routine.get(slot('commandAddress')));
      routine.goTo(GIVE_UP, unequal(address.high, (SWITCH_ADDRESS - ADDRESS_OFFSET) >> 8));
      routine.goTo(GIVE_UP, byte.and(1).isZero);
      routine.goTo(GIVE_UP, unequal(nextAddress.shl(8).or(command).add(1), routine.get(slot('expressKey'))));
      routine.set(slot('inExpressTurn'), 1);
    },

    afterAccess(routine) {
      routine.when(routine.get(slot('inExpressTurn')), () =>
        routine.block('served', () => serveTurn(routine, mos6510)),
      );
    },
  };
}
