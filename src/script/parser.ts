import { existsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../common/errors.ts';
import { editDistance } from '../common/nearest-word.ts';
import { parsePattern, requireFindable } from '../common/pattern.ts';
import { printable } from '../common/text.ts';
import { type Keystroke, textKeys } from '../console/keys.ts';
import { transliterate } from '../host/transliteration.ts';
import { checkedSeconds } from '../session/driver.ts';
import { type GuestPath, parseGuestPath } from '../session/drives/guest-files.ts';
import { type DriveLetter, driveLetter } from '../session/options.ts';
import { keysOf, withParameters } from './substitution.ts';

export type Check =
  | { kind: 'expect' | 'reject' | 'expect-screen'; pattern: string | RegExp }
  | { kind: 'expect-file'; file: GuestPath; path: string }
  | { kind: 'budget'; z80TStates: number };

export type Step =
  | Check
  | { kind: 'line' | 'keys' | 'press'; keys: Keystroke[] }
  | { kind: 'wait'; seconds: number }
  | { kind: 'until'; pattern: string | RegExp }
  | { kind: 'insert'; drive: DriveLetter; path: string }
  | { kind: 'screenshot'; path: string }
  | { kind: 'boot' | 'quit' };

export interface ParseSettings {
  folder: string;
  parameters: readonly string[];
  raw: boolean;
}

const DIRECTIVE = /^([\s\u200b]*);@(\S*)\s?(.*)$/s;
const CHECK_NAMES = ['expect', 'reject', 'budget', 'until'];
const LONGEST_NAME = 20;
/** With a blank after the semicolon, with a colon in its place, or behind a command. */
const MISWRITTEN_CHECK = /^(?:\s*(?:;\s+|:)|\s*[^\s;][^;]*;)@((?:expect|reject|budget|until)[\w-]*)\s+\S/i;
const TIMED_DIRECTIVES = ['press', 'wait', 'until'];

function needed(argument: string, what: string): string {
  if (argument.trim() === '') throw new InputError(`this directive needs ${what}`);
  return argument.trim();
}

function patternOf(argument: string, { parameters }: ParseSettings): string | RegExp {
  const text = needed(argument, 'a text or a /regular expression/');
  return parsePattern(text, (part, quote) => withParameters(part, parameters, quote));
}

function namedKeysOf(argument: string, { parameters }: ParseSettings): Keystroke[] {
  return keysOf(argument || needed(argument, 'keys'), parameters, true);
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
  keys: (argument, settings) => ({ kind: 'keys', keys: namedKeysOf(argument, settings) }),
  press: (argument, settings) => ({ kind: 'press', keys: namedKeysOf(argument, settings) }),
  wait: (argument, { parameters }) => {
    const text = withParameters(needed(argument, 'a number of seconds'), parameters);
    if (!/^(\d+\.?\d*|\.\d+)$/.test(text)) throw new InputError(`"${printable(text)}" is not a number of seconds`);
    return { kind: 'wait', seconds: checkedSeconds(Number(text)) };
  },
  until: (argument, settings) => ({ kind: 'until', pattern: patternOf(argument, settings) }),
  expect: (argument, settings) => ({ kind: 'expect', pattern: patternOf(argument, settings) }),
  reject: (argument, settings) => ({ kind: 'reject', pattern: requireFindable(patternOf(argument, settings)) }),
  'expect-screen': (argument, settings) => ({ kind: 'expect-screen', pattern: patternOf(argument, settings) }),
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

function looksLikeCheck(word: string): boolean {
  const [start] = word.slice(0, LONGEST_NAME).toLowerCase().split('-');
  return CHECK_NAMES.some((name) => start.startsWith(name) || editDistance(start, name) <= (name.length > 5 ? 2 : 1));
}

/** An indented line may be a comment in a program's source, so it is a directive only if it has the name of one. */
function directiveOf(text: string): { name: string; argument: string } | undefined {
  const [, indent, written, argument] = DIRECTIVE.exec(text) ?? [];
  if (written === undefined) return undefined;
  const name = written.toLowerCase();
  return indent === '' || Object.hasOwn(DIRECTIVES, name) || looksLikeCheck(name || argument.trim().split(/\s/, 1)[0])
    ? { name, argument }
    : undefined;
}

/** What follows `;@boot`, if the line is that directive. */
export function bootArguments(text: string = ''): string | undefined {
  const directive = directiveOf(text);
  return directive?.name === 'boot' ? directive.argument : undefined;
}

/** Whether the line is a directive that runs the machine by the clock, and so must not be kept waiting for the guest. */
export function isTimed(text: string | undefined, { raw }: ParseSettings): boolean {
  return !raw && TIMED_DIRECTIVES.includes(directiveOf(text ?? '')?.name ?? '');
}

/** A comment is typed too, but nobody minds if its dashes and quotation marks become ASCII's. */
function typable(text: string): string {
  return /^\s*;/.test(text) && /\P{ASCII}/u.test(text) ? transliterate(text) : text;
}

/** Throws InputError for whatever can be seen to be wrong without running the line. */
export function parseLine(text: string, line: number, settings: ParseSettings): Step {
  if (settings.raw) return { kind: 'line', keys: textKeys(typable(text)) };
  const directive = directiveOf(text);
  if (!directive) {
    const [, name] = MISWRITTEN_CHECK.exec(text) ?? [];
    if (name === undefined) return { kind: 'line', keys: keysOf(typable(text), settings.parameters) };
    throw new InputError(`this looks like a check: begin a line with ;@${name}, or with ;;@${name} to switch it off`);
  }
  const { name, argument } = directive;
  if (!Object.hasOwn(DIRECTIVES, name)) {
    const known = Object.keys(DIRECTIVES).join(', ');
    throw new InputError(`unknown directive ;@${printable(name.slice(0, 40))} (there are ${known})`);
  }
  if (name === 'boot' && line !== 1) throw new InputError(';@boot must be on the first line');
  return DIRECTIVES[name](argument, settings);
}
