import { program } from '../support/guest.ts';

const FUNCTIONS = { reset: 13, open: 15, close: 16, search: 17, erase: 19, read: 20, write: 21, make: 22, rename: 23 };

const fieldOf = (name: string) => {
  const [stem, type = ''] = name.split('.');
  return stem.padEnd(8) + type.padEnd(3);
};

/**
 * A program that makes BDOS calls, such as `open A.TXT` or `rename OLD NEW`. Each name has one FCB. `write NAME TEXT
 * COUNT` writes records that begin with TEXT and go on with zeros. `read` prints a record's first character, and it and
 * `open` and `search` print ? if they fail. `key` waits for one.
 */
export function calls(...steps: string[]) {
  const names: string[] = [];
  const data: string[] = [];
  const code = steps.map((step, index) => {
    const [verb, name = '', more = '', count = '1'] = step.split(' ');
    if (verb === 'key') return ' ld c,1\n call 5';
    if (!names.includes(name)) names.push(name);
    const fcb = `fcb${names.indexOf(name)}`;
    const call = (place = fcb) => ` ld de,${place}\n ld c,${FUNCTIONS[verb]}\n call 5`;
    if (verb === 'rename') {
      data.push(`data${index}: db 0,"${fieldOf(name)}",0,0,0,0,0,"${fieldOf(more)}"\n ds 8`);
      return call(`data${index}`);
    }
    if (verb === 'write') {
      data.push(`data${index}: db ${[...Buffer.from(more, 'latin1')]}\n ds ${128 - more.length}`);
      const setDma = (place: string) => ` ld de,${place}\n ld c,26\n call 5`;
      const loop = ` ld b,${count}\nagain${index}: push bc\n${call()}\n pop bc\n djnz again${index}`;
      return `${setDma(`data${index}`)}\n${loop}\n${setDma('$80')}`;
    }
    if (verb === 'read') return `${call()}\n call show`;
    const rewind = ['open', 'make'].includes(verb) ? ` xor a\n ld (${fcb} + 12),a\n ld (${fcb} + 32),a\n` : '';
    return rewind + call() + (['open', 'search'].includes(verb) ? '\n inc a\n call z,failed' : '');
  });
  return program(`${code.join('\n')}
        rst 0
show:   or a
        ld a,($80)
        jr z,print
failed: ld a,'?'
print:  ld e,a
        ld c,2
        jp 5
${names.map((name, index) => `fcb${index}: db 0,"${fieldOf(name)}"\n ds 24`).join('\n')}
${data.join('\n')}`);
}

/** Files named `f000.txt` and so on, each of which holds its own name. */
export const manyFiles = (count: number, prefix = 'f') =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => `${prefix}${String(index).padStart(3, '0')}.txt`).map((name) => [
      name,
      `${name}\n`,
    ]),
  );
