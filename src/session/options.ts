import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';

export const DRIVE_LETTERS = ['A', 'B', 'C', 'D'] as const;
export type DriveLetter = (typeof DRIVE_LETTERS)[number];

export const CHOICES = {
  driveType: ['1541', '4040'],
  driveSpeed: ['max', 'real'],
  engine: ['auto', 'interpreter'],
  video: ['ntsc', 'pal'],
  terminal: ['c64', 'adm3a', 'vt52', 'ansi'],
  palette: ['bright', 'colodore'],
  conversion: ['auto', 'text', 'binary'],
} as const;
export const LARGEST_SCALE = 8;
export type Choice<Name extends keyof typeof CHOICES> = (typeof CHOICES)[Name][number];

/** What the machine is like. None of it names a file. */
export interface SessionOptions {
  /** The size of the bundled system in K: 20 to 48 (the default), 52 or 60. */
  memory?: number;
  /** One drive with swap prompts, or two. The default is 4040 once B is given. */
  driveType?: Choice<'driveType'>;
  /** 'real' adds a 1541's delays to the emulated time. */
  driveSpeed?: Choice<'driveSpeed'>;
  writeProtect?: DriveLetter[];
  /** Emulated seconds for each host second. The default is 'max'. */
  speed?: 'max' | 'real' | number;
  engine?: Choice<'engine'>;
  video?: Choice<'video'>;
  terminal?: Choice<'terminal'>;
  /** The default is 'bright' in the terminal, and 'colodore' in screenshots. */
  palette?: Choice<'palette'>;
  /** How many times screenshots are enlarged: 1 (the default) to 8. */
  scale?: number;
  /** Stop at the C64's READY prompt. */
  native?: boolean;
  /** A limit in host seconds. The library applies it to each call. */
  timeout?: number;
  /** A limit on each processor's time since power-on; a 6510 cycle counts as two T-states. */
  maxTStates?: number;
  /** Gets the printer's text as it is printed. */
  onPrint?: (text: string) => void;
  /** Gets what the command line would say on stderr: files left out, conflicts and the like. */
  onWarning?: (message: string) => void;
}

export function driveLetter(text: string): DriveLetter {
  const letter = DRIVE_LETTERS.find((each) => each === String(text).toUpperCase().replace(/:$/, ''));
  if (!letter) throw new InputError(`there is no drive "${printable(String(text))}": the drives are A to D`);
  return letter;
}
