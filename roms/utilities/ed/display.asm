; Text and line numbers on the console.

NUMBER_WIDTH = 5
CONTROL_OFFSET = $40

; Changes: A.
new_line:
        xor a
        ld (column),a
        jp print_newline

; Shows a control character as ^X.  In: A = character.  Changes: A.
show_character:
        ld (column),a
        cp ' '
        jp nc,print_char
        cp TAB
        jp z,print_char
        cp CR
        jp z,print_char
        cp LF
        jr z,.line_feed
        push af
        ld a,'^'
        call print_char
        pop af
        add a,CONTROL_OFFSET
        jp print_char
.line_feed:
        call print_char
        xor a
        ld (column),a
        ret

; At the buffer's end the prompt has no number.
show_pointer_line:
        ld a,(numbering)
        or a
        ret z
        call text_after
        ld hl,(line_number)
        jr nz,print_number_field
        call print_inline
        db "     : ", 0
        ret

; Begins a line of text.  In: HL = its number.  Changes: A.
show_line_number:
        ld a,(numbering)
        or a
        ret z
        ld a,(column)
        or a
        call nz,new_line
        call print_number_field
        ld a,' '
        jr show_character

; In: HL = number.  Changes: A.
print_number_field:
        ld a,NUMBER_WIDTH
        call print_decimal_padded
        call print_inline
        db ": ", 0
        ret

; Types the text between the pointer and a position.  In: HL = position.
type_to:
        call span_to
        ret z
        ld de,0
        push af
        call c,count_lines
        push hl
        ld hl,(line_number)
        or a
        sbc hl,de
        ex de,hl
        pop hl
        pop af
        push hl
        jr c,.previous
        ld hl,(gap_start)
.previous:
        dec hl
        ld a,(hl)
        pop hl
        cp LF
        jr nz,.character
.line:  ex de,hl
        call show_line_number
        ex de,hl
.character:
        ld a,(hl)
        call show_character
        ld a,LF
        cpi
        ret po
        jr nz,.character
        inc de
        call stop_at_key
        jr .line

column:                                 ; 0 at the start of a line
        db 0
numbering:
        db 1
