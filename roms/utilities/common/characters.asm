; Classes of characters.

; In: A = character.  Out: A = its upper case.
to_upper:
        cp 'a'
        ret c
        cp 'z' + 1
        ret nc
        sub 'a' - 'A'
        ret

; In: HL = text.  Out: HL = the first character that is not a blank, A = that character, Z if it is zero.
skip_blanks:
        dec hl
.next:  inc hl
        ld a,(hl)
        cp ' '
        jr z,.next
        or a
        ret
