import { InputError } from '../common/errors.ts';
import { hex, printable } from '../common/text.ts';

export const STEM_LENGTH = 8;
const TYPE_LENGTH = 3;
/** A name's field is its eleven characters as the directory has them: stem and type, each padded with blanks. */
export const FIELD_LENGTH = STEM_LENGTH + TYPE_LENGTH;
/** The file in which the CCP keeps the rest of a SUBMIT job. */
export const JOB_FIELD = '$$$     SUB';

/** Printable ASCII, less the separators and wildcards of CP/M's commands and the separators of host paths. */
const PLAIN_NAME = /^([\w!#$%&'()+@^`{}~-]{1,8})(?:\.([\w!#$%&'()+@^`{}~-]{1,3}))?$/;
/** The CCP also takes characters that do not suit a host. */
const TYPED_NAME = /^([^\0- *.:;<=>?\x7f-\uffff]{1,8})(?:\.([^\0- *.:;<=>?\x7f-\uffff]{1,3}))?$/;
const UNSAFE_ON_HOST = /[^\w!#$%&'()+@^`{}~-]|%(?=[0-7][\da-f])/gi;
const ESCAPE = /%([0-7][\da-f])/gi;
/** Windows takes these for devices, whatever their type. */
const DEVICE_STEM = /^(con|prn|aux|nul|com\d|lpt\d|conin\$|conout\$)$/i;
const CCP_DELIMITER = /[ .:;<=>_]/;

function joinField(stem: string, type: string = ''): string {
  return stem.padEnd(STEM_LENGTH) + type.padEnd(TYPE_LENGTH);
}

function escaped(character: string): string {
  return `%${hex(character.charCodeAt(0), 2)}`;
}

/** Only the spellings that `hostNameOf` gives count, so that other names with a `%` stay as they are. */
function unescapedField(hostName: string): string | undefined {
  const [stem, type = ''] = hostName
    .split('.')
    .map((part) => part.toUpperCase().replace(ESCAPE, (_, code) => String.fromCharCode(Number.parseInt(code, 16))));
  if (stem.length > STEM_LENGTH || type.length > TYPE_LENGTH) return undefined;
  const field = joinField(stem, type);
  return hostNameOf(field, 'exact').toLowerCase() === hostName.toLowerCase() ? field : undefined;
}

/** The field for a host's name in either case, which undoes `hostNameOf`; undefined if the name does not fit 8.3. */
export function fieldOf(hostName: string): string | undefined {
  const unescaped = hostName.includes('%') ? unescapedField(hostName) : undefined;
  const match = PLAIN_NAME.exec(hostName);
  return unescaped ?? (match ? joinField(match[1], match[2]).toUpperCase() : undefined);
}

/** The field for a name that a user gives: as the CCP takes it, or as `hostNameOf` spells it. */
export function givenField(name: string): string | undefined {
  const bare = name.replace(/^([^.]+)\.$/, '$1');
  const typed = TYPED_NAME.exec(bare);
  return fieldOf(bare) ?? (typed ? joinField(typed[1], typed[2]).toUpperCase() : undefined);
}

export function requireField(name: string): string {
  const field = givenField(name);
  if (field !== undefined) return field;
  throw new InputError(
    `"${printable(name)}" is not a CP/M name, which has up to 8 characters, a dot and up to 3 more: ` +
      'ASCII, without blanks and * . : ; < = > ?',
  );
}

function unpadded(field: string, start: number, end: number): string {
  let last = end;
  while (last > start && field[last - 1] === ' ') last--;
  return field.slice(start, last);
}

export function splitField(field: string): [stem: string, type: string] {
  return [unpadded(field, 0, STEM_LENGTH), unpadded(field, STEM_LENGTH, field.length)];
}

/** `NAME.TYP`, or `NAME` alone. A guest can put any character in it. */
export function nameOf(field: string): string {
  const [stem, type] = splitField(field);
  return type === '' ? stem : `${stem}.${type}`;
}

/**
 * In lower case. What could lead out of a folder, upset a shell's user or name a device of Windows is spelled as `%2F`
 * and the like. So are a guest's lower-case letters, if the name must be `exact`.
 */
export function hostNameOf(field: string, letterCase: 'folded' | 'exact' = 'folded'): string {
  const spell = (part: string): string =>
    part.replace(UNSAFE_ON_HOST, escaped).replace(/%[0-7][\dA-F]|[A-Za-z]/g, (piece) => {
      if (piece.length > 1) return piece;
      return letterCase === 'exact' && piece >= 'a' ? escaped(piece) : piece.toLowerCase();
    });
  const [stem, type] = splitField(field).map(spell);
  const safeStem = DEVICE_STEM.test(stem) ? escaped(stem.toUpperCase()) + stem.slice(1) : stem;
  return (safeStem || escaped(' ')) + (type === '' ? '' : `.${type}`);
}

/** What is left of any name in 8.3. */
export function truncatedField(name: string): string {
  const [stem, ...types] = name.toUpperCase().split('.');
  return joinField(stem.slice(0, STEM_LENGTH), types.at(-1)?.slice(0, TYPE_LENGTH));
}

/** The field that the CCP makes of a word without a drive. It drops what it has no use for, and says nothing. */
export function ccpField(word: string): string {
  const [stem] = word.split(CCP_DELIMITER, 1);
  const [type] = word[stem.length] === '.' ? word.slice(stem.length + 1).split(CCP_DELIMITER, 1) : [''];
  const fill = (part: string, length: number): string => part.replace(/\*.*/, '?'.repeat(length)).slice(0, length);
  return joinField(fill(stem, STEM_LENGTH), fill(type, TYPE_LENGTH)).toUpperCase();
}

/** Says how the CCP reads a word, if that is not as it is written. */
export function misreadingOf(word: string): string | undefined {
  const written = word.toUpperCase().replace(/\*+/g, '*');
  const [stem, ...types] = written.split('.');
  const type = types.join('.');
  const delimiter = CCP_DELIMITER.exec(stem + type)?.[0];
  let cause: string;
  if (delimiter !== undefined) cause = `"${delimiter}" ends a name`;
  else if ([stem, type].some((part) => /\*[^?]/.test(part))) cause = 'what follows a "*" does not count';
  else if (stem.replace('*', '').length > STEM_LENGTH || type.replace('*', '').length > TYPE_LENGTH) {
    cause = 'a name has up to 8 characters, and its type up to 3';
  } else return undefined;
  return printable(`CP/M reads ${written} as ${nameOf(ccpField(written)) || 'no name'}: ${cause}`);
}

/** The field in a directory entry or an FCB that starts at `start`, without the attribute bits. */
export function fieldAt(bytes: Uint8Array, start: number): string {
  const codes: number[] = [];
  for (let index = 1; index <= FIELD_LENGTH; index++) codes.push(bytes[start + index] & 0x7f);
  return Reflect.apply(String.fromCharCode, undefined, codes);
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
