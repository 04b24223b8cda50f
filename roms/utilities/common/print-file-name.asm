; File names to the console.

        include "print.asm"

; Prints NAME.TYP without blanks or attributes, and without the dot if there is no type.
; In: DE = FCB or directory entry.
print_file_name:
        push bc
        push de
        ld b,NAME_LENGTH
        call .part
        inc de
        ld a,(de)
        dec de
        and $7f
        cp ' '
        ld a,'.'
        call nz,print_char
        ld b,TYPE_LENGTH
        call .part
        pop de
        pop bc
        ret

.part:  inc de
        ld a,(de)
        and $7f
        cp ' '
        call nz,print_char
        djnz .part
        ret
