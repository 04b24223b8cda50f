; Hexadecimal digits from text.

        include "characters.asm"

; In: A = character of either case.  Out: A = its value as a digit, or carry if it is none.
hex_digit_value:
        sub '0'
        ret c
        cp 10
        ccf
        ret nc
        add a,'0'
        call to_upper
        sub 'A'
        ret c
        add a,10
        cp 16
        ccf
        ret
