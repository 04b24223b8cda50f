; The words of the command line.

WILDCARD = '?'

; Parses the next word into `fcb`, and rejects it if it has wildcards.
parse_plain_name:
        call parse_name
        call count_wildcards
        ret z
        jp reject_word

; Out: A = how many the name and type in `fcb` have, Z if none.
count_wildcards:
        ld hl,fcb + FCB_NAME
        ld bc,(NAME_LENGTH + TYPE_LENGTH) << 8
.next:  ld a,(hl)
        inc hl
        cp WILDCARD
        jr nz,.counted
        inc c
.counted:
        djnz .next
        ld a,c
        or a
        ret

; Out: HL = the next character of the line that is no blank, A = that character.  Keeps DE.
skip_blanks:
        ld hl,(cursor)
        dec hl
.next:  inc hl
        ld a,(hl)
        cp ' '
        jr z,.next
        ret

parse_name:
        ld de,fcb
; Parses [d:]name[.type], and clears EX, S1 and S2.  In: DE = FCB.
parse_name_into:
        call skip_blanks
        ld (word),hl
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
        ld (cursor),hl
        ld b,FCB_RC - FCB_EX
        xor a
        jr .fill

; In: A = the character at HL.  Out: A = drive code.
.drive: or a
        ret z
        inc hl
        ld a,(hl)
        dec hl
        cp ':'
        ld a,0
        ret nz
        ld a,(hl)
        inc hl
        inc hl
        sub 'A' - 1
        ret

; Fills B bytes at DE, and skips the characters that do not fit.
.part:  call is_delimiter
        jr z,.pad
        cp '*'
        jr z,.star
        ld (de),a
        inc de
        inc hl
        djnz .part
        jr .excess
.star:  ld a,WILDCARD
        call .fill
.excess:
        call is_delimiter
        ret z
        inc hl
        jr .excess
.pad:   ld a,' '
.fill:  ld (de),a
        inc de
        djnz .fill
        ret

; Rejects the word at a control character.  In: HL = text.  Out: A = its character, Z if that ends a name.
; Keeps BC, DE, HL.
is_delimiter:
        ld a,(hl)
        or a
        ret z
        cp ' '
        jp c,reject_word
        push bc
        push hl
        ld hl,.marks
        ld bc,.end - .marks
        cpir
        pop hl
        pop bc
        ret
.marks: db " .:;<=>_"
.end:

; Rejects all but a decimal number below 256. A missing word counts as 0.  Out: A = the number.
parse_number:
        call parse_name
        ld hl,fcb + FCB_DRIVE
        ld a,(hl)
        or a
        jr nz,.bad
        ld bc,(NAME_LENGTH + TYPE_LENGTH) << 8
.digit: inc hl
        ld a,(hl)
        cp ' '
        jr z,.blanks
        sub '0'
        cp 10
        jr nc,.bad
        ld e,10
.times_ten:
        add a,c
        jr c,.bad
        dec e
        jr nz,.times_ten
        ld c,a
        djnz .digit
        ret
.blanks:
        ld a,(hl)
        inc hl
        cp ' '
        jr nz,.bad
        djnz .blanks
        ld a,c
        ret
.bad:   jp reject_word

cursor: dw line                 ; the rest of the line
word:   dw line                 ; the word that was parsed last
