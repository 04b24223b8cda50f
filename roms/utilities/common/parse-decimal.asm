; Decimal numbers from text.

; In: HL = text.
; Out: DE = value (0 without digits, 65535 if larger), HL = the first character that is no digit, Z if there was none.
parse_decimal:
        push bc
        ld de,0
        ld b,d
.digit: ld a,(hl)
        sub '0'
        cp 10
        jr nc,.done
        inc hl
        push hl
        ld hl,-(65535 / 10 + 1)
        add hl,de
        jr c,.limit
        ld h,d
        ld l,e
        add hl,hl
        add hl,hl
        add hl,de
        add hl,hl
        ld d,0
        ld e,a
        add hl,de
.limit: ex de,hl
        jr nc,.next
        ld de,65535
.next:  pop hl
        ld b,1
        jr .digit
.done:  ld a,b
        or a
        pop bc
        ret
