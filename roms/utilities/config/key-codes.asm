; The key table: a code for each key in each of four modes.

        include "../../include/c64.asm"

z_modifiers = (MODIFIER_KEYS + Z80_VIEW) & $ffff
SHIFT_MODE = 2
CONTROL_MODE = 3
MODE_NAME_SIZE = 8

change_key_codes:
        call print_inline
        db FORM_FEED, CR, LF, "PRESS KEY TO EXAMINE KEY CODE", CR, LF, LF
        db "TO CHANGE KEY CODE, ENTER DATA IN", CR, LF
        db "   HEXADECIMAL AFTER ", QUOTE, "CHANGE TO", QUOTE, CR, LF, LF
        db "TO EXIT KEY CODE MODE, TYPE ", QUOTE, "RETURN", QUOTE, CR, LF
        db "   TWICE AFTER ", QUOTE, "PRESS KEY", QUOTE, CR, LF, LF
        db "TO KEEP CURRENT KEY CODE, TYPE", CR, LF
        db "   ", QUOTE, "RETURN", QUOTE, " AFTER ", QUOTE, "CHANGE TO", QUOTE, CR, LF, LF, 0
.key:   call print_inline
        db CR, LF, "PRESS KEY ", 0
        call read_table_place
        call print_inline
        db "IS ", 0
        ld a,(de)
        call print_hex_byte
        call print_inline
        db " IN ", 0
        ld a,c
        add a,a
        add a,a
        add a,a
        assert MODE_NAME_SIZE == 8
        ld hl,mode_names
        call add_a_to_hl
        call print_string
        call print_inline
        db " MODE - CHANGE TO ", 0
        call read_code
        jr z,.kept
        ld a,c
        ld (de),a
        jr .key
.kept:  ld a,(de)
        cp CR
        jr nz,.key
        ret

mode_names:
        db "UNSHIFT", 0, "CAPS   ", 0, "SHIFT  ", 0, "CONTROL", 0

; Waits for a key.  Out: DE = its code's place in the table, C = mode.
read_table_place:
        call read_raw_key
        ld hl,(BIOS_POINTER)
        call real_bios
        ld a,(z_modifiers)
        ld c,CONTROL_MODE
        bit CONTROL_BIT,a
        jr nz,.place
        ld c,SHIFT_MODE
        bit SHIFT_BIT,a
        jr nz,.place
        ld l,BIOS_CAPS
        ld c,(hl)
.place: ld l,BIOS_STRING_POINTER        ; drops the rest of a function key's string
        ld (hl),0
        inc hl
        ld (hl),0
        ld l,BIOS_LAST_KEY
        ld a,(hl)
        add a,a
        add a,a
        add a,c
        ld de,z_key_table
        ld e,a
        ret

; Takes two digits and RETURN, or RETURN alone.  Out: Z for that; else C = the code.  Keeps DE.
read_code:
        ld b,0
.key:   call read_raw_key
        ld l,a
        cp CR
        jr z,.return
        cp BACKSPACE
        jr z,.delete
        bit 1,b
        jr nz,.key
        call hex_digit_value
        jr c,.key
        inc b
        ld h,a
        ld a,c
        add a,a
        add a,a
        add a,a
        add a,a
        or h
        ld c,a
.echo:  ld a,l
        call print_char
        jr .key
.delete:
        ld a,b
        or a
        jr z,.key
        dec b
        ld a,c
        rrca
        rrca
        rrca
        rrca
        ld c,a
        jr .echo
.return:
        bit 0,b
        jr nz,.key
        ld a,b
        or a
        ret
