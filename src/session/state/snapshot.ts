import * as v from 'valibot';
import type { CartridgeKind } from '../../machine/cartridge.ts';
import type { VolumeContent } from '../drives/volume.ts';
import { CHOICES, DRIVE_LETTERS, type DriveLetter, type SessionOptions } from '../options.ts';
import type { SessionState } from '../session.ts';
import { keyboard, terminalLink } from './schemas/console.ts';
import { bus, drive, printer } from './schemas/devices.ts';
import { fileWatcher } from './schemas/files.ts';
import { cpmWatcher, nativeWatcher, watchdog } from './schemas/guest.ts';
import { machine } from './schemas/machine.ts';
import { bytes, flag, integer, list, type SchemaOf, text } from './schemas/values.ts';
import { volumeContent } from './schemas/volumes.ts';

/** A machine as plain data. None of it names a file to write. */
export interface Snapshot {
  options: Pick<SessionOptions, 'video' | 'terminal' | 'native' | 'driveType' | 'memory' | 'writeProtect'>;
  cartridge: CartridgeKind;
  /** Ours are included, as a later release's would not fit the saved memory. The user's are only described. */
  roms: { kernal: Uint8Array; characters: Uint8Array } | { folder: string; sha256: string };
  disks: Partial<Record<DriveLetter, VolumeContent>>;
  state: SessionState;
}

const letters = v.array(v.picklist(DRIVE_LETTERS));
/** The library has always taken a drive in either case and with a colon, and a drive's type as a number. */
const anyLetter = v.pipe(
  text(2),
  v.transform((name) => name[0]?.toUpperCase()),
  v.picklist(DRIVE_LETTERS),
);
const driveType = v.pipe(v.union([v.string(), v.number()]), v.transform(String), v.picklist(CHOICES.driveType));

const snapshot: SchemaOf<Snapshot> = v.object({
  options: v.object({
    video: v.optional(v.picklist(CHOICES.video)),
    terminal: v.optional(v.picklist(CHOICES.terminal)),
    native: v.optional(flag),
    driveType: v.optional(driveType),
    memory: v.optional(integer(1, 64)),
    writeProtect: v.optional(v.array(anyLetter)),
  }),
  cartridge: v.optional(v.picklist(['standard', 'iorq']), 'standard'),
  roms: v.union([
    v.object({ kernal: bytes(0x2000), characters: bytes(0x1000) }),
    v.object({ folder: text(4096), sha256: text(64) }),
  ]),
  disks: v.object(v.entriesFromList(DRIVE_LETTERS, v.optional(volumeContent))),
  state: v.object({
    machine,
    drives: v.object({
      bus,
      drives: list(drive, 2, 2),
      printer,
      bundledSystem: flag,
      inFirstUnit: v.picklist(['A', 'B']),
      awaitingLogIn: letters,
    }),
    cpm: cpmWatcher,
    files: fileWatcher,
    native: nativeWatcher,
    watchdog,
    input: keyboard,
    terminal: v.nullable(terminalLink),
    failures: list(text(4096), 100),
  }),
});

/** The clocks must agree, or the machine would have ages to catch up on. */
function timeFault({ state: { machine } }: Snapshot): string | undefined {
  const workedCycles = machine.cpu6510.cycles + Math.floor(machine.z80.tStates / 2);
  const { startWorked, startElapsed } = machine.clock.current;
  const isPossible = startWorked <= workedCycles && startElapsed >= startWorked && startElapsed <= 2 * startWorked + 64;
  return isPossible ? undefined : 'state.machine.clock';
}

/** Throws a TypeError that names the first value which no machine could have saved. */
export function validSnapshot(content: unknown): Snapshot {
  const result = v.safeParse(snapshot, content, { abortEarly: true });
  const fault = result.success ? timeFault(result.output) : (v.getDotPath(result.issues[0]) ?? 'its content');
  if (!result.success || fault !== undefined) throw new TypeError(`${fault} is not as it should be`);
  return result.output;
}
