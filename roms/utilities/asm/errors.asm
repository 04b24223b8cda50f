; Errors. A line keeps the letter of its first one, in the listing's first column.

; What stands for a value that cannot be had. These are the values of Commodore's disk, so that listings compare equal.
BAD_DATA_FILLER = $0c
BAD_REGISTER_FILLER = $56
BAD_EQUATE_FILLER = $010c

line_error = listing_line

; Each of these changes nothing, not even the flags.
        macro error_routine letter
        call mark_line
        db letter
        endm

comma_error:            error_routine 'C'
data_error:             error_routine 'D'
expression_error:       error_routine 'E'
label_error:            error_routine 'L'
not_implemented_error:  error_routine 'N'
overflow_error:         error_routine 'O'
phase_error:            error_routine 'P'
register_error:         error_routine 'R'
syntax_error:           error_routine 'S'
undefined_error:        error_routine 'U'
value_error:            error_routine 'V'

; Takes the letter that follows the call, and returns to the caller's caller.
mark_line:
        ex (sp),hl
        push af
        call line_has_error
        jr nz,.done
        ld a,(hl)
        ld (line_error),a
.done:  pop af
        pop hl
        ret

; Out: NZ if it has.  Changes: A.
line_has_error:
        ld a,(line_error)
        cp ' '
        ret

; Changes: A.
clear_line_error:
        ld a,' '
        ld (line_error),a
        ret
