import * as v from 'valibot';
import type { CpmWatcherState } from '../../guest/cpm-state.ts';
import type { NativeWatcherState } from '../../guest/native-watcher.ts';
import { unguarded } from '../../guest/system-guard.ts';
import type { WatchdogState } from '../../guest/watchdog.ts';
import { byte, bytesUpTo, count, flag, list, type SchemaOf, text, word } from './values.ts';

const layout = v.object({
  ...v.entriesFromList(['ccp', 'bdosEntry', 'bios', 'warmBoot', 'consoleInput', 'consoleOutput'], word),
  errorHandlers: list(word, 4),
});

const guard = v.object({
  pristine: bytesUpTo(0x1400),
  comparedAtTStates: count,
  eagerComparisons: byte,
  strikes: count,
  printed: v.optional(flag, false),
});

export const cpmWatcher: SchemaOf<CpmWatcherState> = v.object({
  layout: v.nullable(layout),
  isOurs: v.optional(flag, false),
  guard: v.optional(guard, unguarded),
  pristineCcp: bytesUpTo(0x800),
  phase: v.picklist(['signOn', 'warmBoot', 'ccp', 'program']),
  line: text(1024),
  lineBuffer: v.nullable(word),
  showsFile: flag,
  askedForKey: flag,
  returnCode: word,
  bdosError: v.picklist(['none', 'printing', 'reported']),
  programReturn: word,
  patchedOutput: word,
  patchedCharacter: v.nullable(byte),
  biosPrinter: word,
});

export const nativeWatcher: SchemaOf<NativeWatcherState> = v.object({
  active: flag,
  nextFrameCycles: count,
  askedForKey: flag,
  askingFrames: count,
  loadsCpm: flag,
  routine: v.optional(v.picklist(['none', 'called', 'recent']), 'none'),
});

export const watchdog: SchemaOf<WatchdogState> = v.object({ booting: flag, giveUpAtCycles: v.nullable(count) });
