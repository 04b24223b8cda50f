import * as v from 'valibot';
import type { MachineState } from '../../../machine/machine.ts';
import { ioArea } from './chips.ts';
import { byte, bytes, count, flag, integer, type SchemaOf, word } from './values.ts';

const bit = integer(0, 1);

const z80: SchemaOf<MachineState['z80']> = v.object({
  ...v.entriesFromList(['af', 'bc', 'de', 'hl', 'ix', 'iy', 'sp', 'pc'], word),
  ...v.entriesFromList(['afAlt', 'bcAlt', 'deAlt', 'hlAlt', 'memptr'], word),
  ...v.entriesFromList(['q', 'i', 'r'], byte),
  iff1: bit,
  iff2: bit,
  interruptMode: integer(0, 2),
  tStates: count,
  halted: flag,
  watchServed: flag,
});

const cpu6510: SchemaOf<MachineState['cpu6510']> = v.object({
  ...v.entriesFromList(['a', 'x', 'y', 's', 'p'], byte),
  pc: word,
  cycles: count,
  jammed: flag,
  irqMaskLags: flag,
  sawIrq: v.optional(flag, false),
  skipsPoll: v.optional(flag, false),
});

const stretch = v.object({ startElapsed: count, startWorked: count, scroll: v.nullable(integer(0, 7)) });

/** More than a frame of either video standard. */
const LONGEST_FRAME_CYCLES = 20_000;

/** A clock that disagrees with the processors could stand still, and a run would then never reach its limit. */
function isClockSound({ z80: { tStates }, cpu6510: { cycles }, clock: { current, next } }: MachineState): boolean {
  if (current.startWorked > cycles + tStates / 2 || current.startWorked > current.startElapsed) return false;
  if (!next) return true;
  const [worked, elapsed] = [next.startWorked - current.startWorked, next.startElapsed - current.startElapsed];
  return worked >= 0 && worked <= elapsed && elapsed <= LONGEST_FRAME_CYCLES;
}

const parts: SchemaOf<MachineState> = v.object({
  activeProcessor: v.picklist(['z80', '6510']),
  z80,
  cpu6510,
  clock: v.object({ current: stretch, next: v.nullable(stretch) }),
  memory: v.object({ ram: bytes(0x10000), portDirection: byte, portData: byte, portCharge: v.optional(byte, 0) }),
  io: ioArea,
});

export const machine: SchemaOf<MachineState> = v.pipe(
  parts,
  v.check(isClockSound, 'the clock does not fit the counts'),
);
