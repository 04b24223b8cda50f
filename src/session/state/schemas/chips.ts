import * as v from 'valibot';
import type { IoAreaState } from '../../../machine/io-area.ts';
import { busPort, serialPort } from './devices.ts';
import { byte, bytes, bytesUpTo, count, cycle, flag, integer, list, type SchemaOf, word } from './values.ts';

const time = list(byte, 4, 4);
const timer = v.looseObject({ counter: word, latch: word, control: byte, toggle: flag, pulse: flag });

const cia: SchemaOf<IoAreaState['cia1']> = v.looseObject({
  ports: bytes(4),
  timerA: timer,
  timerB: timer,
  timeOfDay: v.object({ time, alarm: time, frozen: v.nullable(time), running: flag, pulses: byte }),
  serialData: byte,
  serialUnderflowsLeft: byte,
  interruptFlags: byte,
  interruptMask: byte,
  interruptCycle: v.nullable(cycle),
});

export const ioArea: SchemaOf<IoAreaState> = v.object({
  vic: v.object({ registers: bytesUpTo(0x40), rasterMatched: flag, interruptCycle: v.nullable(cycle) }),
  sid: v.object({ registers: bytesUpTo(0x20), phase: integer(0, 0xffffff), noiseSteps: count }),
  colourRam: bytes(0x400),
  cia1: cia,
  cia2: cia,
  keyboard: v.object({ heldKeys: bytes(8) }),
  busPort,
  serialPort,
  nmiCycle: v.nullable(cycle),
});
