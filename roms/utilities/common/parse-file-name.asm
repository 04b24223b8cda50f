; File names from text.

        include "../../include/cpm.asm"
        include "characters.asm"

; Fills an FCB from [d:]name[.type] after any blanks: upper case, `*` as `?`s, and zeros from EX to CR.
; In: HL = text, DE = FCB.
; Out: HL = the delimiter after the name; carry if the drive is not A to P, or a part was too long and has been cut.
parse_file_name:
        push bc
        push de
        call skip_blanks
        ld c,0                          ; 1 after a fault
        call .drive
        ld (de),a
        inc de
        ld b,NAME_LENGTH
        call .part
        ld a,(hl)
        cp '.'
        jr nz,.type
        inc hl
.type:  ld b,TYPE_LENGTH
        call .part
        ld b,FCB_CR + 1 - FCB_EX
        xor a
        call .fill
        rr c
        pop de
        pop bc
        ret

; Out: A = the FCB's drive code.
.drive: call is_name_delimiter
        jr z,.no_drive
        inc hl
        ld b,a
        ld a,(hl)
        dec hl
        cp ':'
        jr nz,.no_drive
        inc hl
        inc hl
        ld a,b
        call to_upper
        sub 'A'
        cp 16
        inc a
        ret c
        ld c,1
.no_drive:
        xor a
        ret

; Fills B bytes at DE.
.part:  call is_name_delimiter
        jr z,.pad
        inc hl
        cp '*'
        jr z,.star
        call to_upper
        ld (de),a
        inc de
        djnz .part
        jr .excess
.star:  ld a,'?'
        call .fill
.excess:
        call is_name_delimiter
        ret z
        inc hl
        cp '*'
        jr z,.excess
        ld c,1
        jr .excess
.pad:   ld a,' '
.fill:  ld (de),a
        inc de
        djnz .fill
        ret

; In: HL = text.  Out: A = its first character, Z if that cannot be part of a file name.
is_name_delimiter:
        ld a,(hl)
        cp ' ' + 1
        jr c,.control
        push bc
        push hl
        ld hl,.marks
        ld bc,.end - .marks
        cpir
        pop hl
        pop bc
        ret
.control:
        cp a
        ret
.marks: db ".,:;=<>[]"
.end:
