; The strings of the eight function keys.

FUNCTION_KEY_COUNT = 8
QUOTE = $22

change_function_keys:
        call print_inline
        db FORM_FEED, CR, LF, "THE FUNCTION KEY ASSIGNMENTS ARE:", CR, LF, LF, 0
        ld bc,FUNCTION_KEY_COUNT << 8
.show:  call show_function_key
        inc c
        djnz .show
        call print_inline
        db LF, "ENTER FUNCTION KEY NUMBER (1-8)", CR, LF, "  TO CHANGE PRESET VALUES.", CR, LF, LF
        db "ENTER 9 TO LEAVE FUNCTION", CR, LF, "  KEY UTILITY.  ", 0
        ld c,FUNCTION_KEY_COUNT + 1
        call read_choice
        cp FUNCTION_KEY_COUNT
        ret z
        ld c,a
        call print_inline
        db CR, LF, LF, "TYPE IN TEXT, USING ", QUOTE, "RETURN", QUOTE, CR, LF
        db "  OR ", QUOTE, "CTRL-Z", QUOTE, " AS TERMINATOR.", CR, LF, LF, 0
        call name_function_key
        call read_key_string
        jp change_function_keys

; In: C = key, from 0.  Out: HL = its string.  Keeps BC.
name_function_key:
        call print_inline
        db "  F", 0
        ld a,c
        add a,'1'
        call print_char
        call print_inline
        db ":  ", QUOTE, 0
        ld hl,z_function_keys
        ld l,c
        sla l
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        ret

; In: C = key.  Keeps BC.
show_function_key:
        call name_function_key
.next:  ld a,(hl)
        or a
        jr z,.end
        cp CR
        jr z,.end
        call print_char
        inc hl
        jr .next
.end:   ld a,QUOTE
        call print_char
        ld a,(hl)
        or a
        ld hl,.return
        call nz,print_string
        jp print_newline
.return:
        db "<CR>", 0

; A full slot takes only ^Z or a deletion.  In: HL = slot.
read_key_string:
        ld b,0
.key:   call read_raw_key
        cp CTRL_Z
        jr z,.end
        cp BACKSPACE
        jr z,.delete
        ld c,a
        ld a,b
        cp FUNCTION_KEY_SLOT - 1
        jr z,.key
        ld (hl),c
        inc hl
        inc b
        ld a,c
        cp CR
        jr z,.end
        call print_char
        jr .key
.delete:
        inc b
        dec b
        jr z,.key
        dec b
        dec hl
        call print_char
        jr .key
.end:   ld (hl),0
        ret
