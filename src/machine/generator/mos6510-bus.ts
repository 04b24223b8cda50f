// What the 6510's loop does on the bus by itself, written into its WebAssembly by the build.
import { atMost, bytesAt, equal, unequal } from '../../cpu/generator/routine.ts';
import { MAP_BYTES } from '../../cpu/mos6510/address-map.ts';
import { type Frame, GIVE_UP, type QuickBus } from '../../cpu/mos6510/generator/loop-datapath.ts';
import type { Value } from '../../cpu/value.ts';
import { SWITCH_ADDRESS } from '../addresses.ts';
import { BANKING_LINES } from '../banking.ts';
import { PORT_DATA } from '../memory.ts';
import { DATA_ADDRESS, STATUS_ADDRESS } from '../port-queue.ts';
import { QUEUE_OFFSET } from '../workspace.ts';
import { slot } from './slots.ts';

const QUEUE = bytesAt(QUEUE_OFFSET);

/** Gives up for any other address, and where the 6510 is in no machine. */
function expect({ routine }: Frame, address: Value, expected: number): void {
  routine.goTo(GIVE_UP, unequal(address, expected));
  routine.goTo(GIVE_UP, routine.get(slot('isWired')).isZero);
}

function portLevels({ routine }: Frame, data: Value): Value {
  const direction = routine.get(slot('portDirection'), 0xff);
  return data.and(direction).or(routine.get(slot('portInputs'), 0xff).and(direction.xor(0xff)));
}

/** Takes the next position in the queue. */
function advanceQueue(frame: Frame, address: Value, end: 'readEnd' | 'writeEnd'): Value {
  const { routine } = frame;
  const position = routine.get(slot('queuePosition'));
  routine.goTo(GIVE_UP, unequal(address, DATA_ADDRESS));
  routine.goTo(GIVE_UP, atMost(routine.get(slot(end)), position));
  routine.set(slot('queuePosition'), position.add(1));
  return position;
}

/** With no budget left, the loop ends after this instruction. */
function endExpressTurn({ routine, cellOf }: Frame, byte: Value): void {
  routine.goTo(GIVE_UP, byte.and(1).or(routine.get(slot('inExpressTurn')).isZero));
  routine.setAll([
    [slot('inExpressTurn'), 0],
    [slot('budgetAtSwitch'), routine.get(cellOf('budget'))],
    [cellOf('budget'), 0],
  ]);
}

/** The 6510's port, whose lines choose the map, the bus port's data and status, and an express turn's end. */
export const MOS6510_QUICK_BUS: QuickBus = {
  read(frame, address, isPort) {
    const { routine, scratch } = frame;
    if (isPort) {
      expect(frame, address, PORT_DATA);
      return portLevels(frame, routine.get(slot('portData'), 0xff));
    }
    routine.block('read', () => {
      routine.when(equal(address, DATA_ADDRESS), () => {
        routine.set(scratch, routine.load(QUEUE, advanceQueue(frame, address, 'readEnd')));
        routine.goTo('read');
      });
      expect(frame, address, STATUS_ADDRESS);
      routine.set(scratch, routine.get(slot('busStatus')));
    });
    return routine.get(scratch, 0xff);
  },

  write(frame, address, isPort, byte) {
    const { routine, cellOf } = frame;
    if (isPort) {
      expect(frame, address, PORT_DATA);
      routine.set(slot('portData'), byte);
      routine.set(cellOf('map'), portLevels(frame, byte).and(BANKING_LINES).shl(Math.log2(MAP_BYTES)));
      return;
    }
    routine.block('written', () => {
      routine.when(equal(address.high, SWITCH_ADDRESS >> 8), () => {
        endExpressTurn(frame, byte);
        routine.goTo('written');
      });
      routine.store(QUEUE, advanceQueue(frame, address, 'writeEnd'), byte);
    });
  },
};
