import * as v from 'valibot';
import type { BusPortState } from '../../../devices/bus-port.ts';
import type { CommodoreBusState } from '../../../devices/commodore-bus.ts';
import type { DriveState } from '../../../devices/drive.ts';
import { MECHANISM_COUNT } from '../../../devices/drive-pace.ts';
import type { PrinterState } from '../../../devices/printer.ts';
import type { SerialPortState } from '../../../devices/serial-port.ts';
import { byte, bytes, bytesUpTo, count, cycle, flag, integer, list, type SchemaOf, text, word } from './values.ts';

const LARGEST_FILE_BYTES = 1 << 20;
const LONGEST_NAME = 1024;
const unitNumber = integer(0, 1);
const fileOffset = integer(0, LARGEST_FILE_BYTES);

export const busPort: SchemaOf<BusPortState> = v.object({ autostartPending: flag });

export const serialPort: SchemaOf<SerialPortState> = v.object({
  phase: v.picklist([
    'idle',
    'attention',
    'awaitTalker',
    'readyForByte',
    'acknowledgeEoi',
    'awaitFirstBit',
    'awaitBit',
    'awaitBitEnd',
    'acknowledgeAndLeave',
    'awaitTurnaround',
    'betweenBytes',
    'readyToSend',
    'awaitEoiAcknowledge',
    'awaitEoiAcknowledgeEnd',
    'setUpBit',
    'showBit',
    'awaitByteAcknowledge',
  ]),
  deadlineCycle: v.nullable(cycle),
  computerPulls: byte,
  byte: word,
  bitsDone: integer(0, 8),
});

export const bus: SchemaOf<CommodoreBusState> = v.object({
  role: v.picklist(['none', 'listener', 'talker']),
  deviceNumber: byte,
  channel: byte,
  openingName: v.nullable(text(LONGEST_NAME)),
  status: byte,
  pace: v.optional(
    v.object({
      readyCycle: count,
      mechanisms: list(v.object({ track: byte, stopCycle: count }), MECHANISM_COUNT, MECHANISM_COUNT),
    }),
  ),
});

const channel = v.variant('kind', [
  v.object({
    kind: v.literal('buffer'),
    unitNumber,
    bufferNumber: integer(0, 3),
    position: integer(0, 256),
    lastIndex: byte,
    fresh: flag,
  }),
  v.object({ kind: v.literal('read'), unitNumber, data: bytesUpTo(LARGEST_FILE_BYTES), position: fileOffset }),
  v.object({
    kind: v.literal('write'),
    unitNumber,
    name: text(LONGEST_NAME),
    type: text(LONGEST_NAME),
    data: list(byte, LARGEST_FILE_BYTES),
    maxBytes: fileOffset,
  }),
]);

export const drive: SchemaOf<DriveState> = v.object({
  channels: list(v.nullable(channel), 16),
  buffers: bytes(4 * 256),
  pendingCommand: text(LONGEST_NAME),
  status: text(LONGEST_NAME),
  statusPosition: integer(0, LONGEST_NAME),
});

export const printer: SchemaOf<PrinterState> = v.object({
  setUp: v.picklist(['none', 'returnHeld', '1515', '4022']),
  lowerCaseLine: flag,
  afterReturn: flag,
});
