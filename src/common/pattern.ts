import { InputError } from './errors.ts';
import { printable, shortened } from './text.ts';

const LONGEST_EXPRESSION = 32_000;
/** Some thousands end the process, as V8 compiles groups by recursion. */
const DEEPEST_GROUP = 100;
const SHOWN_LENGTH = 60;
const SPECIAL_CHARACTERS = /[\\^$*+?()[\]{}|]/;

/** Fills in a text's parameters. In a regular expression their values go through `quote`. */
export type Filler = (text: string, quote?: (value: string) => string) => string;

function areFlags(text: string): boolean {
  return /^[dgimsu]*$/.test(text) && new Set(text).size === text.length;
}

function groupDepth(source: string): number {
  let [depth, deepest] = [0, 0];
  for (const [token] of source.matchAll(/\\.|\[(?:\\.|[^\]\\])*\]?|[()]/gs)) {
    if (token === '(') deepest = Math.max(deepest, ++depth);
    else if (token === ')') depth--;
  }
  return deepest;
}

/** Plain text, or a `/regular expression/` with JavaScript's flags, in which `^` and `$` match at each line. */
export function parsePattern(text: string, fill: Filler = String): string | RegExp {
  const refuse = (fault: string): never => {
    throw new InputError(`bad regular expression ${printable(shortened(text, SHOWN_LENGTH))}: ${fault}`);
  };
  const [, source, rest] = /^\/(.+)\/([^/]*)$/s.exec(text) ?? [];
  if (source === undefined) return fill(text);
  if (!areFlags(rest)) {
    // Taken as plain text, this would never be found.
    const meansExpression = SPECIAL_CHARACTERS.test(source) && /^([a-z]{1,3}|[GIMS]{1,2}|[a-z]*\s+[;#].*)$/s.test(rest);
    if (!meansExpression && !/^i?[vy]$/.test(rest)) return fill(text);
    refuse(`only the flags i, s, u, m, g and d may follow it, but "${printable(shortened(rest, SHOWN_LENGTH))}" does`);
  }
  const filled = fill(source, (value) => value.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'));
  if (filled.length > LONGEST_EXPRESSION) refuse(`it has ${filled.length} characters, and the limit is 32,000`);
  if (groupDepth(filled) > DEEPEST_GROUP) refuse(`its groups lie more than ${DEEPEST_GROUP} deep`);
  try {
    return new RegExp(filled, `m${rest.replace(/[dgm]/g, '')}`);
  } catch (cause) {
    return refuse(String((cause as Error).message.split(': ').pop()));
  }
}

/** As a script would write it. */
export function patternText(pattern: string | RegExp): string {
  return typeof pattern === 'string' ? pattern : `/${pattern.source}/${pattern.flags.replace('m', '')}`;
}

/** For a pattern whose absence passes a check. The output is ASCII, so other text would always be absent. */
export function requireFindable(pattern: string | RegExp): string | RegExp {
  const [foreign] = (typeof pattern === 'string' && /[^\t\n -~]/u.exec(pattern)) || [];
  if (foreign === undefined) return pattern;
  throw new InputError(`CP/M's output can never hold "${printable(foreign)}", so this check could not fail`);
}
