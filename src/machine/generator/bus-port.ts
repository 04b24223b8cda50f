// The 6510's side of port-queue.ts.
import {
  atLeastUnsigned,
  atMost,
  bytesAt,
  equal,
  GIVE_UP,
  less,
  pairsAt,
  type Routine,
  unequal,
} from '../../cpu/generator/routine.ts';
import type { Value } from '../../cpu/value.ts';
import { END_OF_DATA, LISTEN, SECONDARY } from '../../devices/commodore-bus.ts';
import { DATA_ADDRESS } from '../addresses.ts';
import { DEVICE_BITS, ROLES } from '../port-queue.ts';
import {
  COMMAND_POSITIONS_OFFSET,
  KNOWN_DEVICES_OFFSET,
  READ_QUEUE_OFFSET,
  STANDBY_START,
  WRITE_QUEUE_OFFSET,
} from '../workspace.ts';
import { slot } from './slots.ts';
import { giveUpFor } from './turns.ts';

export function readData(routine: Routine): Value {
  const position = routine.get(slot('readPosition'));
  const end = routine.get(slot('readEnd'));
  giveUpFor(routine, DATA_ADDRESS, atMost(end, position));
  routine.setAll([
    [slot('readPosition'), position.add(1)],
    [
      slot('busStatus'),
      position
        .add(1)
        .xor(end)
        .isZero.gate(routine.get(slot('endStatus'))),
    ],
  ]);
  return routine.load(bytesAt(READ_QUEUE_OFFSET), position);
}

function expectRoom(routine: Routine): void {
  routine.goTo(GIVE_UP, atMost(routine.get(slot('writeEnd')), routine.get(slot('writeCount'))));
}

/** What the talker had to offer may not hold after it. */
function enqueue(routine: Routine, byte: Value): void {
  routine.store(bytesAt(WRITE_QUEUE_OFFSET), routine.get(slot('writeCount')), byte);
  routine.add(slot('writeCount'), 1);
  routine.set(slot('readEnd'), 0);
  routine.set(slot('busStatus'), 0);
}

export function writeData(routine: Routine, byte: Value): void {
  expectRoom(routine);
  routine.goTo(GIVE_UP, unequal(routine.get(slot('busRole')), ROLES.listener));
  enqueue(routine, byte);
}

export function writeCommand(routine: Routine, byte: Value): void {
  const device = byte.and(DEVICE_BITS);
  expectRoom(routine);
  routine.goTo(GIVE_UP, routine.get(slot('queuesCommands')).isZero);
  routine.block('role', () => {
    routine.when(atLeastUnsigned(byte.sub(LISTEN), SECONDARY - LISTEN), () => {
      routine.goTo(GIVE_UP, equal(routine.get(slot('busRole')), ROLES.none));
      routine.goTo('role');
    });
    routine.when(equal(device, DEVICE_BITS), () => {
      routine.set(slot('busRole'), ROLES.none);
      routine.goTo('role');
    });
    routine.goTo(GIVE_UP, routine.load(bytesAt(KNOWN_DEVICES_OFFSET), device).isZero);
    routine.set(slot('busRole'), byte.sub(device));
    routine.set(slot('lastTalk'), byte);
    // A listener may be told to change the bytes that stand by.
    routine.when(equal(byte.sub(device), ROLES.listener), () => routine.set(slot('standbyAddress'), 0));
  });
  routine.store(
    pairsAt(COMMAND_POSITIONS_OFFSET),
    routine.get(slot('commandCount')).shl(1),
    routine.get(slot('writeCount')),
  );
  routine.add(slot('commandCount'), 1);
  enqueue(routine, byte);
  routine.when(equal(routine.get(slot('lastTalk')).shl(8).or(byte), routine.get(slot('standbyAddress'))), () =>
    routine.when(less(SECONDARY - 1, byte), () => takeStandby(routine)),
  );
}

function takeStandby(routine: Routine): void {
  routine.setAll([
    [slot('standbyAddress'), 0],
    [slot('standbyWrites'), routine.get(slot('writeCount'))],
    [slot('earlierReads'), routine.get(slot('readPosition'))],
    [slot('readPosition'), STANDBY_START],
    [slot('readEnd'), routine.get(slot('standbyEnd'))],
    [slot('endStatus'), END_OF_DATA],
  ]);
}
