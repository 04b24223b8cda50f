import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import type { Roms } from '../host/roms.ts';
import type { VolumeContent } from '../host/volume.ts';

export const DRIVE_LETTERS = ['A', 'B', 'C', 'D'] as const;
export type DriveLetter = (typeof DRIVE_LETTERS)[number];

/** The path of an image or a folder, or the bytes of an image, which is then held in memory. */
export type DiskSource = string | Uint8Array;

export const CHOICES = {
  driveType: ['1541', '4040'],
  engine: ['auto', 'interpreter'],
  video: ['ntsc', 'pal'],
  terminal: ['c64', 'adm3a', 'vt52', 'ansi'],
  conversion: ['auto', 'text', 'binary'],
} as const;
type Choice<Name extends keyof typeof CHOICES> = (typeof CHOICES)[Name][number];
export type TerminalType = Choice<'terminal'>;
export type Conversion = Choice<'conversion'>;

export interface BootOptions {
  /** Without A, the bundled system disk boots from memory. */
  drives?: Partial<Record<DriveLetter, DiskSource>>;
  /** One drive with swap prompts, or two. The default is 4040 once B is given. */
  driveType?: Choice<'driveType'>;
  /** False keeps changes to disks and folders in memory. The default is true. */
  save?: boolean;
  writeProtect?: DriveLetter[];
  /** Which files of a folder are converted as text. The default goes by type and content. */
  conversion?: Conversion;
  /** Emulated seconds for each host second. The default is 'max'. */
  speed?: 'max' | 'real' | number;
  engine?: Choice<'engine'>;
  video?: Choice<'video'>;
  terminal?: TerminalType;
  /** A folder with your own KERNAL, BASIC and character ROMs. */
  roms?: string;
  /** Stop at the C64's READY prompt. */
  native?: boolean;
  /** A snapshot to start from, or its path. Its disks stay in memory, but for those that `drives` names again. */
  state?: Uint8Array | string;
  /** A limit in host seconds. The library applies it to each call. */
  timeout?: number;
  /** A limit on each processor's time since power-on; a 6510 cycle counts as two T-states. */
  maxTStates?: number;
  /** Gets the printer's text as it is printed. */
  onPrint?: (text: string) => void;
  /** Gets what the command line would say on stderr: files left out, conflicts and the like. */
  onWarning?: (message: string) => void;
}

export interface SessionOptions extends BootOptions {
  /** The script or command. Files that it names go first into a drive that cannot hold its whole folder. */
  wanted?: string;
  /** Say nothing of left-out files that `wanted` does not name. */
  quiet?: boolean;
  /** From a snapshot: its disks, and the ROMs that it was made with. */
  savedDisks?: Partial<Record<DriveLetter, VolumeContent>>;
  savedRoms?: Roms;
}

export function driveLetter(text: string): DriveLetter {
  const letter = DRIVE_LETTERS.find((each) => each === text.toUpperCase().replace(/:$/, ''));
  if (!letter) throw new InputError(`there is no drive "${printable(text)}": the drives are A to D`);
  return letter;
}

/** For callers whom no type checker helps. */
export function checkOptions(options: BootOptions): void {
  for (const [name, choices] of Object.entries(CHOICES)) {
    const value = options[name as keyof typeof CHOICES];
    if (value !== undefined && !choices.some((choice) => choice === String(value))) {
      throw new InputError(`${name} must be one of ${choices.join(', ')}`);
    }
  }
  const { timeout, maxTStates, speed } = options;
  const amounts = { timeout, maxTStates, speed: speed === 'max' || speed === 'real' ? undefined : speed };
  for (const [name, value] of Object.entries(amounts)) {
    if (value !== undefined && !(typeof value === 'number' && value > 0))
      throw new InputError(`${name} must be a number above 0`);
  }
}
