// CIA 1's ports, for either processor. The registers are the chip's own, which keeps them in the workspace.
import { bytesAt, GIVE_UP, type Routine, wordsAt } from '../../cpu/generator/routine.ts';
import type { Value } from '../../cpu/value.ts';
import { CIA_1_PAGE } from '../addresses.ts';
import { HELD_KEYS_OFFSET, KEY_PORTS_OFFSET } from '../workspace.ts';
import { slot } from './slots.ts';

const PORTS = bytesAt(KEY_PORTS_OFFSET);
const DIRECTIONS = bytesAt(KEY_PORTS_OFFSET + 2);

export const isKeyPort = (address: Value): Value => address.and(0xff0e).xor(CIA_1_PAGE << 8).isZero;

/** Gives up while a key is down. */
export function readKeyPort(routine: Routine, address: Value): Value {
  const held = routine.load(wordsAt(HELD_KEYS_OFFSET), 0).or(routine.load(wordsAt(HELD_KEYS_OFFSET), 4));
  routine.goTo(GIVE_UP, held.or(routine.get(slot('keyPortsArePlain')).isZero));
  return routine.load(PORTS, address.and(1)).or(routine.load(DIRECTIONS, address.and(1)).xor(0xff));
}

export function writeKeyPort(routine: Routine, address: Value, byte: Value): void {
  routine.goTo(GIVE_UP, routine.get(slot('keyPortsArePlain')).isZero);
  routine.store(PORTS, address.and(1), byte);
}
