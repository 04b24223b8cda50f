import { assembleText } from '../../roms/assembler/assemble.ts';
import { projectPath } from '../support/material.ts';

const program = (body: string) =>
  assembleText(`include "cpm.asm"\n org TPA\n${body}`, {}, projectPath('roms/include/guest.asm')).bytes;

const POLL = `
poll:   ld c,F_DIRECT_CONSOLE
        ld e,$ff
        call BDOS
        or a`;
const PRINT_HEX = `
hex:    push af
        rrca
        rrca
        rrca
        rrca
        call digit
        pop af
digit:  and $0f
        add a,$90
        daa
        adc a,$40
        daa
        ld e,a
        ld c,F_DIRECT_CONSOLE
        jp BDOS`;

/** Small programs of the terminal's tests and benchmark. */
export const GUESTS = {
  /** Polls for keys and prints their codes in hexadecimal, until a full stop. */
  'keys.com': program(`${POLL}
        jr z,poll
        cp '.'
        ret z
        call hex
        jr poll
        ${PRINT_HEX}`),

  /** The same, but it sends a BEL between two polls, and so never waits. */
  'game.com': program(`${POLL}
        call nz,hex
        ld e,7
        ld c,F_DIRECT_CONSOLE
        call BDOS
        jr poll
        ${PRINT_HEX}`),

  'spin.com': program('jr $'),
  'halt.com': program('halt'),

  /** Swaps the codes of the keys A and B, and takes the tilde off the keyboard, as CONFIG could. */
  'swap.com': program(`
KEY_TABLE = $fd00
        ld hl,'b' + 'B' * 256
        ld (KEY_TABLE + 4 * $0a),hl
        ld hl,'a' + 'A' * 256
        ld (KEY_TABLE + 4 * $1c),hl
        ld a,'^'
        ld (KEY_TABLE + 4 * $36 + 3),a
        ret`),

  /** Shows stripes from a bitmap at $6000, white on black, and waits for a key. */
  'stripes.com': program(`
        macro fill address, length, value
        ld hl,address - $1000
        ld de,address - $1000 + 1
        ld bc,length - 1
        ld (hl),value
        ldir
        endm
        fill $4000, 1000, $10
        fill $6000, 8000, $f0
        ld a,2
        ld ($cd00),a
        ld a,$08
        ld ($c018),a
        ld a,$3b
        ld ($c011),a
        ld c,F_CONSOLE_INPUT
        jp BDOS`),

  /** Writes in the corners of an ADM-3A, and shows the code of the next key. */
  'corners.com': program(`
        ld de,text
        ld c,F_PRINT_STRING
        call BDOS
        ${POLL}
        jr z,poll
        call hex
        jr poll
        ${PRINT_HEX}
text:   db 26, "top", 27, "=", 32 + 23, 32 + 73, "bottom", 27, "=", 32 + 5, 32, "$"`),
};
