import * as v from 'valibot';
import { firstModes } from '../../../console/terminal-grid.ts';
import type { KeyboardState } from '../../input/patient-keyboard.ts';
import type { TerminalLinkState } from '../../output/terminal-link.ts';
import { byte, bytes, count, flag, integer, list, type SchemaOf, text, word } from './values.ts';

const keyNumber = integer(0, 0x40);
const chord = v.object({ key: keyNumber, ...v.entriesFromList(['shift', 'control', 'commodore'], v.optional(flag)) });
const checkpoint = v.nullable(v.object({ registers: list(word, 16), memory: bytes(0xf200), z80TStates: count }));

export const keyboard: SchemaOf<KeyboardState> = v.object({
  wait: v.picklist(['none', 'seen', 'foreseen']),
  ...v.entriesFromList(['lastScanTStates', 'lastLookTStates'], count),
  firstLookTStates: v.nullable(count),
  plan: v.object({
    calmSinceTStates: count,
    dueTStates: count,
    sample: checkpoint,
    familiarLines: v.nullable(list(word, 0x1000)),
  }),
  openScan: v.nullable(v.picklist(['mailbox', 'z80', 'kernal', 'glance'])),
  queue: v.object({ keys: v.array(v.union([byte, chord])), urgentKeys: count }),
  held: v.object({
    phase: v.picklist(['up', 'pressing', 'releasing']),
    key: keyNumber,
    scans: count,
    sinceCycles: count,
    forKernal: flag,
  }),
  clock: v.object({ waitedTStates: count, waitingSinceTStates: v.nullable(count) }),
  detector: v.object({ quietPolls: count, quietSinceTStates: count, recent: checkpoint, distant: checkpoint }),
});

const row = integer(0, 23);
const column = integer(0, 79);
const cursor = v.object({ row: integer(0, 24), column, wrapsNext: flag });
const characterSets = { lineDrawing: v.tuple([flag, flag]), characterSet: v.picklist([0, 1]) };
const pen = v.object(v.entriesFromList(['attributes', 'foreground', 'background'], integer(0, 31)));

const grid = v.object({
  cells: list(integer(0, 2 ** 31 - 1), 80 * 25, 80 * 24),
  cursor,
  pen,
  modes: v.object({
    ...v.entriesFromList(['cursorVisible', 'wraps', 'inserts', 'origin'], flag),
    top: row,
    bottom: row,
    ...characterSets,
    statusRow: v.optional(flag, false),
    tabStops: v.optional(list(column, 80), () => firstModes().tabStops),
  }),
  saved: v.object({ cursor, pen, modes: v.optional(v.object({ ...characterSets, origin: flag }), firstModes) }),
  addressed: flag,
});

export const terminalLink: SchemaOf<TerminalLinkState> = v.object({
  screen: v.object({ grid, sequence: v.nullable(text(1024)) }),
  answers: text(1024),
});
