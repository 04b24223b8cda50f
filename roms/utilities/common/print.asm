; Characters and strings to the console.

        include "system-call.asm"

; Prints the zero-terminated text that follows the call.
print_inline:
        ex (sp),hl
        call print_string
        ex (sp),hl
        ret

; In: HL = zero-terminated text.  Out: HL = the byte after the zero.
print_string:
        ld a,(hl)
        inc hl
        or a
        ret z
        call print_char
        jr print_string

print_newline:
        ld a,CR
        call print_char
        ld a,LF
        jr print_char

print_space:
        ld a,' '
; In: A = character.
print_char:
        push bc
        push de
        push hl
        ld e,a
        ld c,F_CONSOLE_OUTPUT
        call BDOS
        pop hl
        pop de
        pop bc
        ret
