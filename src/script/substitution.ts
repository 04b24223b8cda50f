import { InputError } from '../common/errors.ts';
import { type Keystroke, namedKey, textKeys } from '../console/keys.ts';

const ESCAPES = /(\$[1-9$]|\^[A-Z[^])/;
const ESCAPES_AND_KEY_NAMES = /(\$[1-9$]|\^[A-Z[^]|<\w+>)/;
const CONTROL_OFFSET = 0x40;

function parameter(reference: string, parameters: readonly string[]): string {
  const value = parameters[Number(reference[1]) - 1];
  if (value === undefined)
    throw new InputError(`${reference} has no value: give it with --param, or write $${reference}`);
  return value;
}

function keysOfEscape(written: string, parameters: readonly string[]): Keystroke[] {
  if (written === '$$' || written === '^^') return textKeys(written[0]);
  if (written[0] === '$') return textKeys(parameter(written, parameters));
  if (written[0] === '^') return [written.charCodeAt(1) - CONTROL_OFFSET];
  const key = namedKey(written.slice(1, -1));
  return key === undefined ? textKeys(written) : [key];
}

/** The keys for a script's line: `$1`, `$$` and `^C` are replaced, and so is `<F1>` if `withKeyNames`. */
export function keysOf(text: string, parameters: readonly string[], withKeyNames: boolean = false): Keystroke[] {
  return text
    .split(withKeyNames ? ESCAPES_AND_KEY_NAMES : ESCAPES)
    .flatMap((piece, index) => (index % 2 === 0 ? textKeys(piece) : keysOfEscape(piece, parameters)));
}

/** A check's text is about the guest's output, so there `$1` stays as it is unless that parameter is given. */
export function withParameters(
  text: string,
  parameters: readonly string[],
  quote: (value: string) => string = String,
): string {
  return text.replace(/\$([1-9])/g, (written, digit) =>
    digit <= parameters.length ? quote(parameters[digit - 1]) : written,
  );
}

/** Keys as a script would write them. */
export function textOfKeys(keys: readonly Keystroke[]): string {
  const spell = (code: number): string =>
    code < 0x20 ? `^${String.fromCharCode(code + CONTROL_OFFSET)}` : String.fromCharCode(code);
  return keys.map((key) => spell(Number(key))).join('');
}
