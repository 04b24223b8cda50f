import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../common/errors.ts';
import { nearestWord } from '../common/nearest-word.ts';
import { printable } from '../common/text.ts';
import type { VolumeName } from '../session/drives/volume.ts';
import {
  CHOICES,
  type Choice,
  type DriveLetter,
  driveLetter,
  LARGEST_SCALE,
  type SessionOptions,
} from '../session/options.ts';

/** A path of the host's, or a `file:` URL. */
export type Path = string | URL;

/** An image or a folder, or the bytes of an image, which is then held in memory. */
export type DiskSource = Path | Uint8Array;

/** The two ends of a live serial line: what the peer sends, and where the C64's bytes go. */
export interface SerialStreams {
  input: AsyncIterable<Uint8Array | string>;
  output: { write(bytes: Uint8Array): unknown };
}

export interface BootOptions<AnyPath extends Path = Path> extends SessionOptions {
  /** Without A, the bundled system disk boots from memory. */
  drives?: Partial<Record<DriveLetter, AnyPath | Uint8Array>>;
  /** False keeps changes to disks and folders in memory. The default is true. */
  save?: boolean;
  /** Which files of a folder are converted as text. The default goes by type and content. */
  conversion?: Choice<'conversion'>;
  /** A folder with your own KERNAL, BASIC and character ROMs. */
  roms?: AnyPath;
  /** A snapshot to start from, or its path. Its disks stay in memory, but for those that `drives` names again. */
  state?: AnyPath | Uint8Array;
  /** A live peer on the user port: `tcp:HOST:PORT`, `listen:PORT`, `exec:COMMAND`, or a pair of streams. */
  serial?: string | SerialStreams;
  /** What the user port receives, which ends with ^Z. */
  serialIn?: AnyPath | Uint8Array;
  /** A file for what the user port sends. */
  serialOut?: AnyPath;
  /** A WAV file for the SID's sound. */
  audio?: AnyPath;
  /** A write to $D7FF ends the run: with status 0 for a zero, and otherwise 1. */
  debugCart?: boolean;
  /** With `native`: a C64 program to load and run, or its path. */
  prg?: AnyPath | Uint8Array;
  /** Gets the transcript as it grows. */
  onOutput?: (text: string) => void;
}

type Kind = 'choice' | 'amount' | 'scale' | 'flag' | 'path' | 'pathOrBytes' | 'function' | 'list' | 'pattern' | 'other';

export const BOOT_OPTION_KINDS: Record<keyof BootOptions, Kind> = {
  audio: 'path',
  conversion: 'choice',
  debugCart: 'flag',
  drives: 'other',
  driveSpeed: 'choice',
  driveType: 'choice',
  engine: 'choice',
  maxTStates: 'amount',
  memory: 'amount',
  native: 'flag',
  onOutput: 'function',
  onPrint: 'function',
  onWarning: 'function',
  palette: 'choice',
  prg: 'pathOrBytes',
  roms: 'path',
  save: 'flag',
  scale: 'scale',
  serial: 'other',
  serialIn: 'pathOrBytes',
  serialOut: 'path',
  speed: 'amount',
  state: 'pathOrBytes',
  terminal: 'choice',
  timeout: 'amount',
  video: 'choice',
  writeProtect: 'list',
};

/** `title` names the value in errors. */
export function pathOf(path: unknown, title: string): string {
  if (typeof path === 'string') return path;
  if (!(path instanceof URL)) throw new InputError(`${title} must be a path or a file: URL`);
  try {
    return fileURLToPath(path);
  } catch (cause) {
    throw new InputError(`${title} must be a file of this host, but is ${printable(path.href)}`, { cause });
  }
}

export function volumeNameOf(source: unknown, title: string): VolumeName {
  return ArrayBuffer.isView(source) ? (source as Uint8Array) : pathOf(source, title);
}

export function checkedText(text: unknown, title: string): string {
  if (typeof text === 'string') return text;
  throw new InputError(`${title} must be a string`);
}

export function checkedPattern(pattern: unknown, title: string): string | RegExp {
  if (typeof pattern === 'string' || Object.prototype.toString.call(pattern) === '[object RegExp]') {
    return pattern as string | RegExp;
  }
  throw new InputError(`${title} must be a string or a RegExp`);
}

function checkedValue(name: string, kind: Kind, value: unknown): unknown {
  const refuse = (what: string): never => {
    throw new InputError(`${name} must be ${what}`);
  };
  switch (kind) {
    case 'choice': {
      const choices: readonly string[] = CHOICES[name as keyof typeof CHOICES];
      return choices.includes(String(value)) ? String(value) : refuse(`one of ${choices.join(', ')}`);
    }
    case 'amount': {
      const isNamedSpeed = name === 'speed' && (value === 'max' || value === 'real');
      return isNamedSpeed || (typeof value === 'number' && value > 0) ? value : refuse('a number above 0');
    }
    case 'scale':
      return Number.isInteger(value) && Number(value) >= 1 && Number(value) <= LARGEST_SCALE
        ? value
        : refuse(`a whole number from 1 to ${LARGEST_SCALE}`);
    case 'path':
      return pathOf(value, name);
    case 'pathOrBytes':
      return volumeNameOf(value, name);
    case 'flag':
      return Boolean(value);
    case 'function':
      return typeof value === 'function' ? value : refuse('a function');
    case 'pattern':
      return checkedPattern(value, name);
    case 'list':
      return Array.isArray(value) ? value : refuse('a list');
    default:
      return value;
  }
}

/** For callers whom no type checker helps. It also turns URLs into paths. */
export function checkedOptions<Checked extends BootOptions<string>>(
  options: BootOptions,
  kinds: Record<string, Kind> = BOOT_OPTION_KINDS,
): Checked {
  if (typeof options !== 'object' || options === null) throw new InputError('the options must be an object');
  const checked: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(kinds, name)) {
      const nearest = nearestWord(name, Object.keys(kinds));
      throw new InputError(`unknown option "${printable(name)}" (did you mean "${nearest}"?)`);
    }
    if (value !== undefined) checked[name] = checkedValue(name, kinds[name], value);
  }
  const drives = Object.entries(options.drives ?? {}).filter(([, source]) => source !== undefined);
  checked.drives = Object.fromEntries(
    drives.map(([letter, source]) => [driveLetter(letter), volumeNameOf(source, `drive ${letter}`)]),
  );
  return checked as Checked;
}

/** `options` with their paths counted from `folder`. */
export function withPathsFrom<Options extends BootOptions<string>>(folder: string, options: Options): Options {
  const moved = (value: unknown): unknown => (typeof value === 'string' ? resolve(folder, value) : value);
  const paths = Object.entries(options).filter(
    ([name, value]) =>
      BOOT_OPTION_KINDS[name as keyof BootOptions]?.startsWith('path') && !(name === 'audio' && value === 'play'),
  );
  const withMoved = (entries: [string, unknown][]): object =>
    Object.fromEntries(entries.map(([name, value]) => [name, moved(value)]));
  return { ...options, ...withMoved(paths), drives: withMoved(Object.entries(options.drives ?? {})) };
}
