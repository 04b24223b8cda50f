import { joinedBytes, latin1Text } from '../../common/bytes.ts';
import type { Medium } from '../../disk/medium.ts';
import { IORQ_MEMORY_K, systemMemoryK } from '../../disk/system-disk.ts';
import type { CartridgeKind } from '../../machine/cartridge.ts';
import type { DriveLetter } from '../options.ts';

/** What the host must know of a build of CP/M. The rest it finds by the jump tables, which all builds have. */
export interface KnownSystem {
  /** For messages. */
  title: string;
  isOurs: boolean;
  drives: readonly DriveLetter[];
  /** It can read the large format, in which folders are served. */
  readsLargeFormat: boolean;
  /** The drive that it looks for in the first unit of device 9. */
  driveOfSecondDevice: DriveLetter;
  /** BIOS80's variables, as offsets from its start. */
  variables: { caps: number; lastKey: number; keyWaiting: number; keyTable: number };
  /** It accepts a press or a release once this many scans agree on it. */
  debounceScans: number;
  /** It may print a blank over the cursor after each key, which is no output of CP/M's. */
  printsOverCursor: boolean;
  /** With a single drive it asks for the other disk, whose letter the pattern captures. */
  swapPrompt: RegExp;
  ccp: {
    prompt: RegExp;
    /** How ERA's question begins. */
    question: string;
    /** The lines that report a failure, and what the user is told of each after the line itself. */
    failures: readonly { line: RegExp; explanation: string; forLackOfMemory?: boolean }[];
  };
}

/** Both of Commodore's builds. Any system that is not ours is taken to be made from one of them. */
export const COMMODORE_SYSTEM: KnownSystem = {
  title: "Commodore's system",
  isOurs: false,
  drives: ['A', 'B'],
  readsLargeFormat: false,
  // With the two-drive patch.
  driveOfSecondDevice: 'B',
  variables: { caps: 0x33, lastKey: 0x63, keyWaiting: 0x65, keyTable: 0x68 },
  debounceScans: 2,
  printsOverCursor: true,
  swapPrompt: /^Insert disk ([AB]) into drive 0, press return/,
  ccp: {
    prompt: /^[A-P]\d*>/,
    question: 'ALL ',
    failures: [
      { line: /^BAD LOAD$/, explanation: ': the program does not fit the memory', forLackOfMemory: true },
      { line: /^NO SPACE$/, explanation: ': the disk or its directory is full' },
      { line: /^\S*\?$/, explanation: ' (unknown command, or a bad or missing file name)' },
    ],
  },
};

/** Ours keeps Commodore's variables and messages, as programs and scripts rely on them. */
export const BUNDLED_SYSTEM: KnownSystem = {
  ...COMMODORE_SYSTEM,
  title: 'the bundled system',
  isOurs: true,
  drives: ['A', 'B', 'C', 'D'],
  readsLargeFormat: true,
  driveOfSecondDevice: 'C',
  printsOverCursor: false,
};

/** BIOS65 and BIOS80 of the bundled system both carry this name. */
const SIGNATURE = 'c64cpm';
const SIGNED_AREAS = [
  { track: 1, sectors: [1, 2] },
  { track: 2, sectors: [11, 12, 13, 14, 15, 16] },
];

/** The system that a disk boots. */
export function systemOnDisk(medium: Medium): KnownSystem {
  const isSigned = SIGNED_AREAS.every(({ track, sectors }) =>
    latin1Text(joinedBytes(sectors.map((sector) => medium.readSector(track, sector).slice()))).includes(SIGNATURE),
  );
  return isSigned ? BUNDLED_SYSTEM : COMMODORE_SYSTEM;
}

/** Only our largest system needs the changed cartridge. */
export function cartridgeFor(medium: Medium | undefined): CartridgeKind {
  const isLargest = medium && systemMemoryK(medium) === IORQ_MEMORY_K && systemOnDisk(medium) === BUNDLED_SYSTEM;
  return isLargest ? 'iorq' : 'standard';
}

/** The system that a BIOS80 belongs to, given its bytes as text before its buffers have overwritten the sign-on. */
export function systemOfBios(bios: string): KnownSystem {
  return bios.includes(SIGNATURE) ? BUNDLED_SYSTEM : COMMODORE_SYSTEM;
}
