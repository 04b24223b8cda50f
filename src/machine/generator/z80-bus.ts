// What the Z80 does on the bus in WebAssembly: it repeats a glance at the keyboard, and has an express turn served.
import { equal, GIVE_UP, less, type Routine, unequal } from '../../cpu/generator/routine.ts';
import { MAP_READS } from '../../cpu/mos6510/address-map.ts';
import { blockOf, slot as slotOf6510 } from '../../cpu/mos6510/generator/frame.ts';
import type { Value } from '../../cpu/value.ts';
import { slot as slotOfZ80 } from '../../cpu/z80/generator/loop.ts';
import type { QuickBus } from '../../cpu/z80/generator/loop-datapath.ts';
import { ADDRESS_OFFSET, SWITCH_PAGE } from '../addresses.ts';
import { isKeyPort, readIdleKeyPort, writeKeyPort } from './key-ports.ts';
import { expressSlot, slot } from './slots.ts';
import { beginTurn, expectTime, expectTurnCode, logTurn, turnRoutine } from './turns.ts';
import { passWatch } from './watches.ts';

/** Gives the 6510's address, and gives up unless the chips are banked in there. */
function chipAddress(routine: Routine, z80Address: Value): Value {
  const address = z80Address.add(ADDRESS_OFFSET).word;
  routine.goTo(GIVE_UP, less(-1, blockOf({ routine, cellOf: slotOf6510 }, MAP_READS, address.high)));
  return address;
}

/** The observer must have let this instruction's read pass before, or the order must allow it. */
function expectGlance(routine: Routine): void {
  const pc = routine.get(slotOfZ80('pc'));
  routine.block('passed', () => {
    routine.goTo('passed', equal(routine.get(slot('glancePc')), pc));
    routine.goTo('passed', equal(routine.get(slot('earlierGlancePc')), pc));
    routine.goTo(GIVE_UP, routine.get(expressSlot('passesGlances')).isZero);
    expectTurnCode(routine, pc);
    // If the instruction gives up after all, its read is reported.
    routine.set(expressSlot('hasGlanced'), 1);
  });
}

export function z80QuickBus(mos6510: Routine, countChanges: Routine): QuickBus {
  const turn = turnRoutine(mos6510);
  return {
    read(routine, z80Address) {
      const address = chipAddress(routine, z80Address);
      routine.goTo(GIVE_UP, isKeyPort(address).isZero);
      expectTime(routine);
      expectGlance(routine);
      return readIdleKeyPort(routine, address);
    },

    write(routine, z80Address, byte, nextAddress) {
      const address = chipAddress(routine, z80Address);
      routine.block('written', () => {
        routine.when(isKeyPort(address), () => {
          writeKeyPort(routine, address, byte);
          routine.goTo('written');
        });
        routine.goTo(GIVE_UP, unequal(address.high, SWITCH_PAGE));
        routine.goTo(GIVE_UP, byte.and(1).isZero);
        beginTurn(routine, nextAddress);
      });
    },

    afterAccess(routine) {
      routine.when(routine.get(expressSlot('inTurn')), () => {
        logTurn(routine);
        routine.call(turn);
      });
    },

    resume: (routine) => void routine.call(turn),
    passWatch: (routine, pass) => passWatch(routine, pass, countChanges),
  };
}
