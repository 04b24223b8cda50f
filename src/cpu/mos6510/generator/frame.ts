import { bytesAt, type Cell, type MemoryArray, type Routine } from '../../generator/routine.ts';
import type { Value } from '../../value.ts';
import { Op } from '../../wasm.ts';
import type { Opcode } from '../opcodes.ts';
import { OFFSETS, Slot } from '../workspace.ts';

export type SlotName = keyof typeof Slot;

/** The routine that an instruction is written into. */
export interface Frame {
  readonly routine: Routine;
  /** Holds nothing from one instruction to the next. */
  readonly scratch: Cell;
  cellOf(name: SlotName): Cell;
}

/** The machine's code for those accesses to the bus that need no call. For any other it goes to GIVE_UP. */
export interface QuickBus {
  /** `isPort` says that the address is the port's, and not a chip's. */
  read(frame: Frame, address: Value, isPort: boolean): Value;
  /** It may change the map, or take the rest of the budget away. */
  write(frame: Frame, address: Value, isPort: boolean, byte: Value): void;
}

const BUS_MNEMONICS: Partial<Record<Opcode['mode'], readonly string[]>> = {
  absolute: ['LDA', 'LDX', 'LDY', 'BIT', 'STA', 'STX', 'STY'],
  zeroPage: ['LDA', 'LDX', 'LDY', 'STA', 'STX', 'STY', 'INC', 'DEC'],
};

/** Whether programs reach the chips or the port with this instruction, so that it is worth a try on the quick bus. */
export const reachesBus = ({ mode, mnemonic }: Opcode): boolean => BUS_MNEMONICS[mode]?.includes(mnemonic) ?? false;

export const slot = (name: SlotName): Cell => ({ offset: OFFSETS.slots + 4 * Slot[name] });

/** Loads the `held` slots into locals. `save` writes what puts them back. */
export function frameOf(routine: Routine, held: readonly SlotName[]): Frame & { save(): void } {
  const locals = new Map(held.map((name) => [name, routine.local()]));
  routine.setAll([...locals].map(([name, cell]) => [cell, routine.get(slot(name))]));
  return {
    routine,
    scratch: routine.local(),
    cellOf: (name) => locals.get(name) ?? slot(name),
    save: () => routine.setAll([...locals].map(([name, cell]) => [slot(name), routine.get(cell)])),
  };
}

/** The entry of a table in the current map. A block's number comes as its offset, which is negative for the bus. */
export function blockOf({ routine, cellOf }: Omit<Frame, 'scratch'>, table: number, page: Value): Value {
  const entries: MemoryArray = { ...bytesAt(OFFSETS.maps + table), load: Op.loadSignedByte };
  return routine.load(entries, routine.get(cellOf('map')).add(page)).shl(16);
}
