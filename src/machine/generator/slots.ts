import type { Cell } from '../../cpu/generator/routine.ts';
import { MACHINE_SLOTS_OFFSET, MachineSlot } from '../workspace.ts';

export const slot = (name: keyof typeof MachineSlot): Cell => ({
  offset: MACHINE_SLOTS_OFFSET + 4 * MachineSlot[name],
});
