// CIA 1's ports, for either processor. The registers are the chip's own, which keeps them in the workspace.
import { bytesAt, type Cell, GIVE_UP, less, type Routine, unequal, wordsAt } from '../../cpu/generator/routine.ts';
import { type Operand, pair, type Value } from '../../cpu/value.ts';
import { CIA_1_PAGE } from '../addresses.ts';
import { HELD_KEYS_OFFSET, KEY_PORTS_OFFSET } from '../workspace.ts';
import { slot } from './slots.ts';

const PORTS = bytesAt(KEY_PORTS_OFFSET);
const DIRECTIONS = bytesAt(KEY_PORTS_OFFSET + 2);

export const isKeyPort = (address: Value): Value => address.and(0xff0e).xor(CIA_1_PAGE << 8).isZero;

function heldKeys(routine: Routine): Value {
  return routine.load(wordsAt(HELD_KEYS_OFFSET), 0).or(routine.load(wordsAt(HELD_KEYS_OFFSET), 4));
}

function output(routine: Routine, port: Operand): Value {
  return routine.load(PORTS, port).or(routine.load(DIRECTIONS, port).xor(0xff));
}

/** Gives up while a key is down. */
export function readIdleKeyPort(routine: Routine, address: Value): Value {
  routine.goTo(GIVE_UP, heldKeys(routine).or(routine.get(slot('keyPortsArePlain')).isZero));
  return output(routine, address.and(1));
}

/** As `KeyboardMatrix.settle`: leaves in `levels` those of port A, and above them those of port B. */
function settle(routine: Routine, levels: Cell): void {
  const [before, line, bit] = [routine.local(), routine.local(), routine.local()];
  routine.loop('round', () => {
    routine.setAll([
      [before, routine.get(levels)],
      [line, 0],
      [bit, 1],
    ]);
    routine.loop('line', () => {
      const joined = routine.load(bytesAt(HELD_KEYS_OFFSET), routine.get(line)).shl(8).or(routine.get(bit));
      const now = routine.get(levels);
      routine.when(joined.and(now.xor(-1)), () => routine.set(levels, now.and(joined.xor(-1))));
      routine.add(line, 1);
      routine.set(bit, routine.get(bit).shl(1));
      routine.goTo('line', less(routine.get(line), 8));
    });
    routine.goTo('round', unequal(routine.get(before), routine.get(levels)));
  });
}

export function readKeyPort(routine: Routine, address: Value, scratch: Cell): Value {
  routine.goTo(GIVE_UP, routine.get(slot('keyPortsArePlain')).isZero);
  routine.set(scratch, pair(output(routine, 1), output(routine, 0)));
  routine.when(heldKeys(routine), () => settle(routine, scratch));
  routine.when(address.and(1), () => routine.set(scratch, routine.get(scratch).high));
  return routine.get(scratch).low;
}

export function writeKeyPort(routine: Routine, address: Value, byte: Value): void {
  routine.goTo(GIVE_UP, routine.get(slot('keyPortsArePlain')).isZero);
  routine.store(PORTS, address.and(1), byte);
}
