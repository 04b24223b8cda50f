import * as v from 'valibot';
import type { IoAreaState } from '../../../machine/io-area.ts';
import { busPort, serialPort } from './devices.ts';
import { byte, bytes, cycle, flag, integer, list, type SchemaOf, word } from './values.ts';

const time = list(byte, 4, 4);
const timer = v.object({
  counter: word,
  latch: word,
  control: byte,
  toggle: flag,
  pulse: flag,
  underWay: v.optional(integer(0, 0x3f)),
});

const cia: SchemaOf<IoAreaState['cia1']> = v.object({
  ports: bytes(4),
  timerA: timer,
  timerB: timer,
  timeOfDay: v.object({ time, alarm: time, frozen: v.nullable(time), running: flag, pulses: byte }),
  serialData: byte,
  serialUnderflowsLeft: byte,
  serialUnderWay: v.optional(integer(0, 0xfff)),
  interruptFlags: byte,
  interruptMask: byte,
  interruptCycle: v.nullable(cycle),
  acknowledgedCycle: v.optional(v.nullable(cycle)),
});

const halfCycle = v.pipe(v.number(), v.multipleOf(0.5), v.minValue(0), v.maxValue(2 ** 48));

const vic: SchemaOf<IoAreaState['vic']> = v.object({
  registers: bytes(0x2f),
  rasterMatched: flag,
  interruptCycle: v.nullable(cycle),
  sprites: v.optional(
    v.object({ cycle: halfCycle, halfRows: list(integer(0, 42), 8, 8), hitSprites: byte, hitGraphics: byte }),
  ),
  hitFlags: v.optional(v.picklist([0, 2, 4, 6])),
});

const oscillator = { phase: integer(0, 0xffffff), noiseSteps: integer(0, 0x7fffff) };

const sid: SchemaOf<IoAreaState['sid']> = v.object({
  registers: bytes(0x19),
  ...oscillator,
  otherOscillators: v.optional(list(v.object(oscillator), 2, 2)),
  envelopes: v.optional(list(v.object({ level: byte, attacking: flag, waited: integer(0, 0xffffff) }), 3, 3)),
});

export const ioArea: SchemaOf<IoAreaState> = v.object({
  vic,
  sid,
  colourRam: bytes(0x400),
  cia1: cia,
  cia2: cia,
  keyboard: v.object({ heldKeys: bytes(8) }),
  busPort,
  serialPort,
  nmiCycle: v.nullable(cycle),
  z80Selected: v.optional(flag),
});
