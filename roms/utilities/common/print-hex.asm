; Hexadecimal numbers to the console.

        include "print.asm"

; In: HL = value.
print_hex_word:
        ld a,h
        call print_hex_byte
        ld a,l
; In: A = value.
print_hex_byte:
        push af
        rrca
        rrca
        rrca
        rrca
        call .digit
        pop af
.digit: call hex_digit
        jp print_char

; In: A = value in the low four bits.  Out: A = its character.
hex_digit:
        and $0f
        add a,'0'
        cp '9' + 1
        ret c
        add a,'A' - '9' - 1
        ret
