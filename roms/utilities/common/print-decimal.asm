; Decimal numbers to the console.

        include "print.asm"

; In: HL = value.
print_decimal:
        xor a
; Right-aligns the number with blanks. A number wider than the field is printed whole.
; In: HL = value, A = width of the field.
print_decimal_padded:
        push bc
        push hl
        ld c,a
        call .digits
        pop hl
        pop bc
        ret

; The lowest digit is found first and printed last, so each waits on the stack. C = columns left.
.digits:
        call divide_by_ten
        push af
        dec c
        ld a,h
        or l
        jr z,.pad
        call .digits
        jr .print
.blank: call print_space
.pad:   dec c
        jp p,.blank
.print: pop af
        add a,'0'
        jp print_char

; In: HL = value.  Out: HL = quotient, A = remainder.  Changes: B.
divide_by_ten:
        xor a
        ld b,16
.bit:   add hl,hl
        rla
        cp 10
        jr c,.next
        sub 10
        inc l
.next:  djnz .bit
        ret
