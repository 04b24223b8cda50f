import { InputError } from '../common/errors.ts';
import { hex, printable } from '../common/text.ts';

const STEM_LENGTH = 8;
const TYPE_LENGTH = 3;
/** A name's field is its eleven characters as the directory has them: stem and type, each padded with blanks. */
export const FIELD_LENGTH = STEM_LENGTH + TYPE_LENGTH;

/** Printable ASCII, less the separators and wildcards of CP/M's commands and the separators of host paths. */
const NAME = /^([\w!#$%&'()+@^`{}~-]{1,8})(?:\.([\w!#$%&'()+@^`{}~-]{1,3}))?$/;

/** The field for a name in either case; undefined if the name does not fit 8.3. */
export function fieldOf(name: string): string | undefined {
  const match = NAME.exec(name);
  return match ? (match[1].padEnd(STEM_LENGTH) + (match[2] ?? '').padEnd(TYPE_LENGTH)).toUpperCase() : undefined;
}

export function requireField(name: string): string {
  const field = fieldOf(name.replace(/^([^.]+)\.$/, '$1'));
  if (field !== undefined) return field;
  throw new InputError(
    `"${printable(name)}" is not a CP/M name, which has up to 8 characters, a dot and up to 3 more: ` +
      "letters, digits and ! # $ % & ' ( ) + - @ ^ _ ` { } ~",
  );
}

export function splitField(field: string): [stem: string, type: string] {
  return [field.slice(0, STEM_LENGTH).replace(/ +$/, ''), field.slice(STEM_LENGTH).replace(/ +$/, '')];
}

/** `NAME.TYP`, or `NAME` alone. A guest can put any character in it. */
export function nameOf(field: string): string {
  const [stem, type] = splitField(field);
  return type === '' ? stem : `${stem}.${type}`;
}

/** In lower case. What could lead out of a folder or upset a shell's user is spelled as `%2F` and the like. */
export function hostNameOf(field: string): string {
  const spell = (part: string): string =>
    part.toLowerCase().replace(/[^\w!#$%&'()+@^`{}~-]/g, (character) => `%${hex(character.charCodeAt(0), 2)}`);
  const [stem, type] = splitField(field);
  return spell(stem || ' ') + (type === '' ? '' : `.${spell(type)}`);
}

/** The field in a directory entry or an FCB that starts at `start`, without the attribute bits. */
export function fieldAt(bytes: Uint8Array, start: number): string {
  let field = '';
  for (let index = 1; index <= FIELD_LENGTH; index++) field += String.fromCharCode(bytes[start + index] & 0x7f);
  return field;
}

/** Whether a field fits one that may hold `?`. */
export function fieldMatches(pattern: string, field: string): boolean {
  for (let index = 0; index < FIELD_LENGTH; index++) {
    if (pattern[index] !== '?' && pattern[index] !== field[index]) return false;
  }
  return true;
}

export function hasWildcards(pattern: string): boolean {
  return /[*?]/.test(pattern);
}

function partExpression(part: string): string {
  return part
    .replace(/[^\w*?]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
}

/**
 * A test of fields, in either case. As in CP/M, `?` also stands for a blank at the end of the stem or type.
 * As in a shell, characters after a `*` still count, and `A*` with no dot takes every type.
 */
export function patternTest(pattern: string): (field: string) => boolean {
  const dot = pattern.lastIndexOf('.');
  const parts = dot < 0 ? [pattern, pattern.endsWith('*') ? '*' : ''] : [pattern.slice(0, dot), pattern.slice(dot + 1)];
  const [stem, type] = parts.map((part) => new RegExp(`^${partExpression(part)} *$`, 'is'));
  return (field) => stem.test(field.slice(0, STEM_LENGTH)) && type.test(field.slice(STEM_LENGTH));
}
