import { program } from '../support/guest.ts';

export const SOURCE = `
        call outer
        ld a,(total)
        add a,'0'
        ld e,a
        ld c,2
        jp 5
outer:  ld b,3
again:  call inner
        djnz again
        ret
inner:  ld hl,total
        inc (hl)
        ret
total:  db 0`;

/** Prints 3. */
export const FILES = {
  'p.com': program(SOURCE),
  'p.sym': '010E OUTER\t0110 AGAIN\t0116 INNER\t011B TOTAL\t011B FACE\r\n\x1a',
};
