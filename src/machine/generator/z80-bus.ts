// What the Z80 does on the bus in WebAssembly: it repeats a glance at the keyboard, and has an express turn served.
import { bytesAt, equal, GIVE_UP, less, type Routine, unequal } from '../../cpu/generator/routine.ts';
import { MAP_READS } from '../../cpu/mos6510/address-map.ts';
import { blockOf, slot as slotOf6510 } from '../../cpu/mos6510/generator/frame.ts';
import type { Value } from '../../cpu/value.ts';
import { slot as slotOfZ80 } from '../../cpu/z80/generator/loop.ts';
import type { QuickBus } from '../../cpu/z80/generator/loop-datapath.ts';
import { ADDRESS_OFFSET, SWITCH_PAGE } from '../addresses.ts';
import { isKeyPort, readKeyPort, writeKeyPort } from './key-ports.ts';
import { slot } from './slots.ts';

const MORE_THAN_OVERSPENT_T_STATES = 0x100;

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
  // The Z80's run ends only if something is lent, and the last instructions may have overspent.
  lend(routine.get(left).add(MORE_THAN_OVERSPENT_T_STATES));
}

/** Gives the 6510's address, and gives up unless the chips are banked in there. */
function chipAddress(routine: Routine, z80Address: Value): Value {
  const address = z80Address.add(ADDRESS_OFFSET).word;
  routine.goTo(GIVE_UP, less(-1, blockOf({ routine, cellOf: slotOf6510 }, MAP_READS, address.high)));
  return address;
}

export function z80QuickBus(mos6510: Routine): QuickBus {
  return {
    read(routine, z80Address) {
      const address = chipAddress(routine, z80Address);
      const pc = routine.get(slotOfZ80('pc'));
      routine.goTo(GIVE_UP, isKeyPort(address).isZero);
      routine.when(unequal(routine.get(slot('glancePc')), pc), () =>
        routine.goTo(GIVE_UP, unequal(routine.get(slot('earlierGlancePc')), pc)),
      );
      return readKeyPort(routine, address);
    },

    write(routine, z80Address, byte, nextAddress) {
      const address = chipAddress(routine, z80Address);
      routine.block('written', () => {
        routine.when(isKeyPort(address), () => {
          writeKeyPort(routine, address, byte);
          routine.goTo('written');
        });
        const command = routine.load(bytesAt(0), routine.get(slot('commandAddress')));
        routine.goTo(GIVE_UP, unequal(address.high, SWITCH_PAGE));
        routine.goTo(GIVE_UP, byte.and(1).isZero);
        routine.goTo(GIVE_UP, unequal(nextAddress.shl(8).or(command).add(1), routine.get(slot('expressKey'))));
        routine.set(slot('inExpressTurn'), 1);
      });
    },

    afterAccess(routine) {
      routine.when(routine.get(slot('inExpressTurn')), () =>
        routine.block('served', () => serveTurn(routine, mos6510)),
      );
    },
  };
}
