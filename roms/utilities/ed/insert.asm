; The I command: text from the command line, or from the keyboard until ^Z.

CTRL_L = $0c
CTRL_R = $12
CTRL_U = $15
CTRL_X = $18

insert_command:
        call next_character
        cp CR
        jr z,insert_keys
.next:  cp CTRL_Z
        ret z
        ld (column),a                   ; as on Commodore's disk, the next prompt then has no line number
        cp CR
        jr z,insert_line_end
        call insert_typed
        call next_character
        jr .next

; ^L stands for a line end.  In: A = character.  Changes: A.
insert_typed:
        cp CTRL_L
        jr z,insert_line_end
        call translate
        jp insert_character

; Changes: A.
insert_line_end:
        ld a,CR
        call insert_character
        ld a,LF
        jp insert_character

; In and out: A = character.
translate:
        push hl
        ld hl,translating
        bit 0,(hl)
        pop hl
        ret z
        jp to_upper

insert_keys:
        ld hl,(gap_start)
        ld (typed_start),hl
.line:  ld hl,(line_number)
        call show_line_number
.key:   ld a,F_CONSOLE_INPUT
        call system_call
        cp CTRL_Z
        jr z,.end
        cp CR
        jr z,.line_end
        cp CTRL_L
        jr z,.line_end
        cp BACKSPACE
        jr z,.erase
        cp RUBOUT
        jr z,.rub_out
        cp CTRL_X
        jr z,.cancel
        cp CTRL_U
        jr z,.cancel
        cp CTRL_R
        jr z,.retype
        push af
        call insert_typed
        pop af
        cp TAB
        jr z,.key
        cp ' '
        call c,show_character           ; the BDOS has echoed all others
        jr .key
.end:   ld a,(numbering)
        or a
        ret z
        jp new_line
.line_end:
        call insert_line_end
        call new_line
        jr insert_keys
.erase: call take_back
        jr .key
.rub_out:
        call take_back
        call nz,show_character
        jr .key
.cancel:
        ld hl,(typed_start)
        call delete_to
        call new_line
        jr .line
.retype:
        call new_line
        ld hl,(typed_start)
        call type_to
        jr .key

; Removes the last character typed on this line.  Out: A = that character, Z if there is none.
take_back:
        ld hl,(gap_start)
        ld de,(typed_start)
        or a
        sbc hl,de
        ret z
        add hl,de
        dec hl
        ld a,(hl)
        push af
        call delete_to
        pop af
        ret

typed_start:
        dw 0
