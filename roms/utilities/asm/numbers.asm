; Numbers: digits, then B, O, Q, D or H for the base. Dollar signs among the digits are only for the eye.

; In: A = the first digit.  Out: A = kind, HL = value modulo 65536.
scan_number:
        ld hl,token_text
        ld b,0
.keep:  ld d,a                          ; the last character taken
        call keep_char
.next:  call advance
        call to_upper
        ld e,a
        cp '$'
        jr nz,.digit
        ld d,a
        jr .next
.digit: call hex_digit_value
        ld a,e
        jr nc,.keep
        call take_base
        call convert_digits
        ld a,TOKEN_NUMBER
        ret

; B and D are hexadecimal digits too, so they have been taken as such.
; In: B = digits taken, D = the last of them, E = the character after it.  Out: B = true digits, C = base.
take_base:
        ld a,e
        ld c,16
        cp 'H'
        jp z,advance
        ld c,8
        cp 'O'
        jp z,advance
        cp 'Q'
        jp z,advance
        ld a,d
        ld c,2
        cp 'B'
        jr z,.drop
        ld c,10
        cp 'D'
        ret nz
.drop:  dec b
        ret

; In: B = digits in `token_text`, C = base.  Out: HL = value.
convert_digits:
        ld hl,0
        ld ix,token_text
        inc b
.next:  dec b
        ret z
        ld e,c
        ld d,0
        call multiply
        ld a,(ix+0)
        inc ix
        call hex_digit_value
        ld e,a
        ld d,0
        add hl,de
        cp c
        call nc,value_error
        jr .next
