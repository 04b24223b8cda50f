import { existsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../common/errors.ts';
import { printable } from '../common/text.ts';
import { type Keystroke, textKeys } from '../console/keys.ts';
import { type GuestPath, parseGuestPath } from '../session/drives/guest-files.ts';
import { type DriveLetter, driveLetter } from '../session/options.ts';
import { keysOf, withParameters } from './substitution.ts';

export type Check =
  | { kind: 'expect' | 'reject' | 'expect-screen'; pattern: string | RegExp }
  | { kind: 'expect-file'; file: GuestPath; path: string }
  | { kind: 'budget'; z80TStates: number };

export type Step =
  | Check
  | { kind: 'line' | 'keys'; keys: Keystroke[] }
  | { kind: 'insert'; drive: DriveLetter; path: string }
  | { kind: 'screenshot'; path: string }
  | { kind: 'boot' | 'quit' };

export interface ParseSettings {
  folder: string;
  parameters: readonly string[];
  raw: boolean;
}

const DIRECTIVE = /^;@(\S*)\s?(.*)$/s;

function needed(argument: string, what: string): string {
  if (argument.trim() === '') throw new InputError(`this directive needs ${what}`);
  return argument.trim();
}

function parsePattern(argument: string, { parameters }: ParseSettings): string | RegExp {
  const text = needed(argument, 'a text or a /regular expression/');
  const [, source, flags] = /^\/(.+)\/(i?)$/s.exec(text) ?? [];
  if (source === undefined) return withParameters(text, parameters);
  const quote = (value: string): string => value.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  try {
    return new RegExp(withParameters(source, parameters, quote), `m${flags}`);
  } catch (cause) {
    throw new InputError(`bad regular expression ${printable(text)}: ${(cause as Error).message.split(': ').pop()}`);
  }
}

function parsePath(argument: string, { folder, parameters }: ParseSettings): string {
  const path = needed(argument, 'a path').replace(/^(["'])(.*)\1$/s, '$2');
  if (path.includes('\0')) throw new InputError('a path cannot hold a zero byte');
  return resolve(folder, withParameters(path, parameters));
}

function existing(path: string): string {
  if (!existsSync(path)) throw new InputError(`${printable(path)} does not exist`);
  return path;
}

const DIRECTIVES: Record<string, (argument: string, settings: ParseSettings) => Step> = {
  boot: () => ({ kind: 'boot' }),
  keys: (argument, { parameters }) => ({
    kind: 'keys',
    keys: keysOf(argument || needed(argument, 'keys'), parameters, true),
  }),
  expect: (argument, settings) => ({ kind: 'expect', pattern: parsePattern(argument, settings) }),
  reject: (argument, settings) => ({ kind: 'reject', pattern: parsePattern(argument, settings) }),
  'expect-screen': (argument, settings) => ({ kind: 'expect-screen', pattern: parsePattern(argument, settings) }),
  'expect-file': (argument, settings) => {
    const [, name, hostPath] = /^(\S+)(.*)$/s.exec(needed(argument, 'X:NAME and a path')) ?? [];
    const path = existing(parsePath(hostPath, settings));
    if (statSync(path).isDirectory()) throw new InputError(`${printable(path)} is a folder`);
    return { kind: 'expect-file', file: parseGuestPath(withParameters(name, settings.parameters)), path };
  },
  budget: (argument, { parameters }) => {
    const text = withParameters(needed(argument, 'a number of T-states'), parameters);
    const z80TStates = parseCount(text);
    if (z80TStates === undefined) throw new InputError(`"${printable(text)}" is not a number of T-states`);
    return { kind: 'budget', z80TStates };
  },
  insert: (argument, settings) => {
    const [, letter, path] = /^([^=]+)=(.+)$/s.exec(argument.trim()) ?? [];
    if (path === undefined) throw new InputError('this directive needs X=PATH');
    return { kind: 'insert', drive: driveLetter(letter.trim()), path: existing(parsePath(path, settings)) };
  },
  screenshot: (argument, settings) => {
    const path = parsePath(argument, settings);
    if (!/\.(png|txt)$/i.test(path)) throw new InputError("a screenshot's name must end in .png or .txt");
    existing(dirname(path));
    return { kind: 'screenshot', path };
  },
  quit: (argument) => {
    if (argument.trim() !== '') throw new InputError('nothing may follow ;@quit');
    return { kind: 'quit' };
  },
};

/** A whole number, which may be written 1000000, 1,000,000, 1_000_000 or 1e6. */
export function parseCount(text: string): number | undefined {
  if (!/^(\d{1,3}([,_]\d{3})+|\d+(\.\d+)?(e\d+)?)$/i.test(text)) return undefined;
  const count = Number(text.replace(/[,_]/g, ''));
  return Number.isSafeInteger(count) ? count : undefined;
}

/** What follows `;@boot`, if the line is that directive. */
export function bootArguments(text: string = ''): string | undefined {
  const [, name, argument] = DIRECTIVE.exec(text) ?? [];
  return name?.toLowerCase() === 'boot' ? argument : undefined;
}

/** Throws InputError for whatever can be seen to be wrong without running the line. */
export function parseLine(text: string, line: number, settings: ParseSettings): Step {
  if (settings.raw) return { kind: 'line', keys: textKeys(text) };
  const [, written, argument] = DIRECTIVE.exec(text) ?? [];
  if (written === undefined) return { kind: 'line', keys: keysOf(text, settings.parameters) };
  const name = written.toLowerCase();
  if (!Object.hasOwn(DIRECTIVES, name)) {
    const known = Object.keys(DIRECTIVES).join(', ');
    throw new InputError(`unknown directive ;@${printable(written.slice(0, 40))} (there are ${known})`);
  }
  if (name === 'boot' && line !== 1) throw new InputError(';@boot must be on the first line');
  return DIRECTIVES[name](argument, settings);
}
