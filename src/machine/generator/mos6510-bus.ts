// What the 6510's loop does on the bus by itself, written into its WebAssembly by the build.
import { type Condition, equal, GIVE_UP } from '../../cpu/generator/routine.ts';
import { MAP_BYTES } from '../../cpu/mos6510/address-map.ts';
import type { Frame, QuickBus } from '../../cpu/mos6510/generator/frame.ts';
import type { Value } from '../../cpu/value.ts';
import { COMMAND_ADDRESS, DATA_ADDRESS, FLAGS_ADDRESS, PORT_DATA, STATUS_ADDRESS, SWITCH_PAGE } from '../addresses.ts';
import { BANKING_LINES } from '../banking.ts';
import { readData, writeCommand, writeData } from './bus-port.ts';
import { isKeyPort, readKeyPort, writeKeyPort } from './key-ports.ts';
import { expressSlot, slot } from './slots.ts';
import { giveUpFor } from './turns.ts';

/** Does the first access whose condition holds. Gives up if none does, and where the 6510 is in no machine. */
function choose({ routine }: Frame, accesses: readonly (readonly [Condition, () => void])[]): void {
  routine.block('accessed', () => {
    routine.goTo(GIVE_UP, routine.get(slot('isWired')).isZero);
    for (const [condition, access] of accesses) {
      routine.when(condition, () => {
        access();
        routine.goTo('accessed');
      });
    }
    routine.goTo(GIVE_UP);
  });
}

function portLevels({ routine }: Frame, data: Value): Value {
  const direction = routine.get(slot('portDirection'), 0xff);
  return data.and(direction).or(routine.get(slot('portInputs'), 0xff).and(direction.xor(0xff)));
}

/** The port's lines choose the map. */
function writePort(frame: Frame, byte: Value): void {
  frame.routine.set(slot('portData'), byte);
  frame.routine.set(frame.cellOf('map'), portLevels(frame, byte).and(BANKING_LINES).shl(Math.log2(MAP_BYTES)));
}

/** With no budget left, the loop ends after this instruction. */
function endExpressTurn({ routine, cellOf }: Frame, byte: Value): void {
  routine.goTo(GIVE_UP, byte.and(1).or(routine.get(expressSlot('inTurn')).isZero));
  routine.setAll([
    [expressSlot('inTurn'), 0],
    [cellOf('unspent'), routine.get(cellOf('budget'))],
    [cellOf('budget'), 0],
  ]);
}

/** See turns.ts. */
function readFlags({ routine }: Frame): Value {
  const flags = routine.get(expressSlot('flags'));
  giveUpFor(routine, FLAGS_ADDRESS, flags.isZero);
  return flags;
}

export const MOS6510_QUICK_BUS: QuickBus = {
  read(frame, address, isPort) {
    const { routine, scratch } = frame;
    const reading = (read: () => Value) => () => routine.set(scratch, read());
    if (isPort) {
      choose(frame, [
        [equal(address, PORT_DATA), reading(() => portLevels(frame, routine.get(slot('portData'), 0xff)))],
      ]);
    } else {
      choose(frame, [
        [equal(address, STATUS_ADDRESS), reading(() => routine.get(slot('busStatus')))],
        [equal(address, DATA_ADDRESS), reading(() => readData(routine))],
        [isKeyPort(address), reading(() => readKeyPort(routine, address, scratch))],
        [equal(address, FLAGS_ADDRESS), reading(() => readFlags(frame))],
      ]);
    }
    return routine.get(scratch, 0xff);
  },

  write(frame, address, isPort, byte) {
    const { routine } = frame;
    if (isPort) choose(frame, [[equal(address, PORT_DATA), () => writePort(frame, byte)]]);
    else {
      choose(frame, [
        [equal(address, DATA_ADDRESS), () => writeData(routine, byte)],
        [equal(address.high, SWITCH_PAGE), () => endExpressTurn(frame, byte)],
        [equal(address, COMMAND_ADDRESS), () => writeCommand(routine, byte)],
        [isKeyPort(address), () => writeKeyPort(routine, address, byte)],
      ]);
    }
  },
};
