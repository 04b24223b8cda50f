import { relative, sep } from 'node:path';
import { printable } from '../../common/text.ts';
import { type FileTally, sharesOf, type Tally } from './tally.ts';

/** From the current folder, which in CI is the repository's root. A line that begins with "::" is a command there. */
export function shownPath(path: string): string {
  return printable(relative('.', path).replaceAll(sep, '/')).replace(/^\s*::/, './$&');
}

function record([path, file]: [string, FileTally]): string[] {
  const { lines, functions, branches } = sharesOf([file]);
  const named = Array.from(file.functions, ([name, each]) => ({ ...each, name: printable(name).replaceAll(',', '_') }));
  const ways = [...file.branches].flatMap(([line, all]) =>
    all.flatMap((counts, block) =>
      counts.map((count, way) => `BRDA:${line},${block},${way},${counts[0] + counts[1] === 0 ? '-' : count}`),
    ),
  );
  return [
    'TN:',
    `SF:${shownPath(path)}`,
    ...named.map(({ line, name }) => `FN:${line},${name}`),
    ...named.map(({ count, name }) => `FNDA:${count},${name}`),
    `FNF:${functions.found}`,
    `FNH:${functions.hit}`,
    ...ways,
    `BRF:${branches.found}`,
    `BRH:${branches.hit}`,
    ...Array.from(file.lines, ([line, count]) => `DA:${line},${count}`),
    `LF:${lines.found}`,
    `LH:${lines.hit}`,
    'end_of_record',
  ];
}

export function lcovText(tally: Tally): string {
  return [...tally]
    .flatMap(record)
    .map((line) => `${line}\n`)
    .join('');
}
