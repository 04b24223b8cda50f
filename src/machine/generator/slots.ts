import type { Cell, Routine } from '../../cpu/generator/routine.ts';
import type { Value } from '../../cpu/value.ts';
import { slot as slotOfZ80 } from '../../cpu/z80/generator/loop.ts';
import { EXPRESS_SLOTS_OFFSET, ExpressSlot } from '../express/workspace.ts';
import { MACHINE_SLOTS_OFFSET, MachineSlot } from '../workspace.ts';

export const slot = (name: keyof typeof MachineSlot): Cell => ({
  offset: MACHINE_SLOTS_OFFSET + 4 * MachineSlot[name],
});

export const expressSlot = (name: keyof typeof ExpressSlot): Cell => ({
  offset: EXPRESS_SLOTS_OFFSET + 4 * ExpressSlot[name],
});

/** Since the express run began. */
export function timeOfZ80(routine: Routine): Value {
  const toCome = routine.get(slotOfZ80('tStatesLeft')).add(routine.get(slotOfZ80('tStatesLent')));
  return routine
    .get(slotOfZ80('sliceEnd'))
    .sub(toCome)
    .sub(routine.get(expressSlot('originTStates')));
}
