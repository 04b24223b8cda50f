// The Z80's watches that WebAssembly passes without a report. See express/desk.ts.
import {
  atMost,
  bytesAt,
  equal,
  GIVE_UP,
  less,
  lessUnsigned,
  pairsAt,
  type Routine,
  unequal,
  wordsAt,
} from '../../cpu/generator/routine.ts';
import { RAM_BYTES } from '../../cpu/shared-ram.ts';
import type { Value } from '../../cpu/value.ts';
import { slot as slotOfZ80 } from '../../cpu/z80/generator/loop.ts';
import { ADDRESS_OFFSET } from '../addresses.ts';
import { BLOCK_BYTES } from '../express/desk.ts';
import {
  BLOCK_OFFSET,
  CALL_KINDS_OFFSET,
  LOG_BYTES,
  LOG_OFFSET,
  MOST_STRETCHES,
  STRETCHES_OFFSET,
} from '../express/workspace.ts';
import { expressSlot as slot, timeOfZ80 } from './slots.ts';

const JUMP = 0xc3;
const IS_CALL = 1 << 24;

/** Gives up where the bytes would wrap round. */
function placeOf(routine: Routine, address: Value, bytes: number): Value {
  const place = address.add(ADDRESS_OFFSET).word;
  routine.goTo(GIVE_UP, less(RAM_BYTES - bytes, place));
  return place;
}

const wordAt = (routine: Routine, address: Value): Value => routine.load(pairsAt(0), placeOf(routine, address, 2));

export function expectJumpAt(routine: Routine, address: Value): void {
  routine.goTo(GIVE_UP, unequal(wordAt(routine, address).low, JUMP));
}

function expectSameBlock(routine: Routine): void {
  const place = placeOf(routine, routine.get(slotOfZ80('de')), BLOCK_BYTES);
  for (let skip = 0; skip < BLOCK_BYTES; skip += 4) {
    const word = routine.load({ ...wordsAt(0), skip }, place);
    routine.goTo(GIVE_UP, unequal(word, routine.load(wordsAt(BLOCK_OFFSET), skip)));
  }
}

function expectPermit(routine: Routine, pc: Value, c: Value): void {
  const kind = routine.load(bytesAt(CALL_KINDS_OFFSET), c);
  expectJumpAt(routine, pc);
  routine.goTo(GIVE_UP, unequal(wordAt(routine, routine.get(slot('vectorAddress'))), routine.get(slot('vector'))));
  const intoCallers = wordAt(routine, routine.get(slotOfZ80('sp'))).sub(routine.get(slot('callersStart')));
  routine.goTo(GIVE_UP, lessUnsigned(intoCallers, routine.get(slot('callersLength'))));
  routine.when(kind.and(routine.get(slot('callKinds'))).isZero, () => {
    routine.goTo(GIVE_UP, kind.and(routine.get(slot('repeatedKinds'))).isZero);
    expectSameBlock(routine);
  });
}

function expectProbe(routine: Routine, countChanges: Routine): void {
  const address = routine.get(slot('probeAddress'));
  const mark = routine.load(bytesAt(0), routine.get(slot('markAddress')));
  routine.goTo(GIVE_UP, address.isZero);
  routine.goTo(GIVE_UP, unequal(mark, routine.get(slot('mark'))));
  for (let stretch = 0; stretch < MOST_STRETCHES; stretch++) {
    const word = (index: number): Value => routine.load(wordsAt(STRETCHES_OFFSET), 4 * (3 * stretch + index));
    const changes = routine.call(countChanges, address, word(0), word(1));
    routine.goTo(GIVE_UP, less(word(2), changes));
  }
}

function noteProbe(routine: Routine, now: Value): void {
  routine.add(slot('probeCount'), 1);
  routine.set(slot('probedTStates'), now);
  routine.when(atMost(routine.get(slot('eagerCalls')), routine.get(slot('probeCount'))), () =>
    routine.set(slot('callsUntilTStates'), now.add(routine.get(slot('gapTStates')))),
  );
}

export function passWatch(routine: Routine, pass: () => void, countChanges: Routine): void {
  const pc = routine.get(slotOfZ80('pc'), 0xffff);
  const c = routine.get(slotOfZ80('bc')).low;
  routine.block('passed', () => {
    routine.when(equal(pc, routine.get(slot('loggedWatch'))), () => {
      const length = routine.get(slot('logLength'));
      routine.goTo(GIVE_UP, atMost(LOG_BYTES, length));
      routine.store(bytesAt(LOG_OFFSET), length, c);
      pass();
      routine.add(slot('logLength'), 1);
      routine.goTo('passed');
    });
    const isEntry = pc.xor(routine.get(slot('entry'))).isZero;
    routine.when(isEntry.isZero, () => routine.goTo(GIVE_UP, unequal(pc, routine.get(slot('gate')))));
    expectPermit(routine, pc, c);
    const now = timeOfZ80(routine);
    const isProbeDue = atMost(routine.get(slot('callsUntilTStates')), now);
    routine.when(isProbeDue, () => expectProbe(routine, countChanges));
    pass();
    routine.when(isProbeDue, () => noteProbe(routine, now));
    routine.when(isEntry, () => routine.set(slot('lastCall'), routine.get(slotOfZ80('de')).shl(8).or(c).or(IS_CALL)));
  });
}
