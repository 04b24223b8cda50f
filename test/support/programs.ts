import { program } from './guest.ts';

const PRINT = 'print: ld e,a\n ld c,2\n jp 5';
const fcb = (field: string) => `fcb: db 0,"${field}"\n ds 24`;
const onFcb = (number: number) => ` ld de,fcb\n ld c,${number}\n call 5\n`;

/** Small guests that many tests share. */
export const PROGRAMS = {
  /** Reads a line and prints it in brackets. */
  'LINE.COM': program(`
        ld de,buffer
        ld c,10
        call 5
        ld hl,buffer + 1
        ld b,(hl)
        inc b
        ld a,'['
next:   push bc
        push hl
        call print
        pop hl
        pop bc
        inc hl
        ld a,(hl)
        djnz next
        ld a,']'
${PRINT}
buffer: db 80
        ds 84`),
  /** Polls for a key, and prints it. */
  'POLL.COM': program(`wait: ld c,6\n ld e,$ff\n call 5\n or a\n jr z,wait\n${PRINT}`),
  /** The same, but it counts as it waits, like a game that seeds its random numbers. */
  'COUNT.COM': program(
    `wait: ld hl,(seed)\n inc hl\n ld (seed),hl\n ld c,6\n ld e,$ff\n call 5\n or a\n jr z,wait\n${PRINT}\nseed: dw 0`,
  ),
  /** Works for a while, looking for a break key. Prints ! if it gets one, else a dot. */
  'WORK.COM': program(`
        ld hl,$2000
next:   inc (hl)
        push hl
        ld c,11
        call 5
        pop hl
        or a
        ld a,'!'
        jr nz,print
        inc hl
        ld a,h
        cp $60
        jr nz,next
        ld a,'.'
${PRINT}`),
  /** The same for about twenty emulated seconds, changing nothing but its counter. */
  'SLOW.COM': program(`
next:   ld c,11
        call 5
        or a
        ld a,'!'
        jr nz,print
        ld hl,left
        dec (hl)
        jr nz,next
        inc hl
        dec (hl)
        jr nz,next
        inc hl
        dec (hl)
        jr nz,next
        ld a,'.'
${PRINT}
left:   db 0,0,3`),
  /** Never waits: prints a number ten times a second, and each key in brackets. Q ends it. */
  'GAME.COM': program(`
frame:  ld bc,7800
delay:  dec bc
        ld a,b
        or c
        jr nz,delay
        ld hl,digits + 2
carry:  inc (hl)
        ld a,(hl)
        cp '9' + 1
        jr nz,show
        ld (hl),'0'
        dec hl
        jr carry
show:   ld hl,digits
        call say
        ld c,6
        ld e,$ff
        call 5
        or a
        jr z,frame
        cp 'Q'
        ret z
        ld (key),a
        ld hl,key - 1
        call say
        jr frame
say:    ld a,(hl)
        or a
        ret z
        push hl
        ld e,a
        ld c,6
        call 5
        pop hl
        inc hl
        jr say
        db 0
digits: db "000 ",0
        db "["
key:    db " ]",0`),
  'HALT.COM': program(' halt'),
  'SPIN.COM': program(' jr $'),
  'BABBLE.COM': program(`next: ld a,'x'\n call print\n jr next\n${PRINT}`),
  'FAIL.COM': program(' ld de,$ff00\n ld c,108\n call 5\n rst 0'),
  'JAM.COM': program(' ld a,2\n ld ($fe00),a\n ld a,7\n ld ($f900),a\n ld a,1\n ld ($ce00),a\n nop\n ret'),
  /** Tries to drive a terminal and a CI system. */
  'RUDE.COM': program(
    ' ld de,text\n ld c,9\n jp 5\ntext: db 13,10,"::error::x ##[group] <&> ]]>",27,"[2J",13,10,"not ok 9",13,10,"$"',
  ),
};

/** Makes a file of one record of `A`s under any name, and then runs `ending`. */
export const maker = (field: string, ending = `${onFcb(16)} ret`) =>
  program(
    ` ld hl,$80\nfill: ld (hl),'A'\n inc l\n jr nz,fill\n${onFcb(19)}${onFcb(22)}${onFcb(21)}${ending}\n${fcb(field)}`,
  );

/** Prints the first byte of a file, or ? if it does not open. */
export const peeker = (field: string) =>
  program(`${onFcb(15)} inc a\n ld a,'?'\n jr z,print\n${onFcb(20)} ld a,($80)\n${PRINT}\n${fcb(field)}`);
