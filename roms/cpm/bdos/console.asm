; The character devices. Cooked output counts columns, expands tabs, and watches the keyboard for ^S.

CTRL_S = $13
TAB_WIDTH = 8
STRING_END = '$'
DIRECT_INPUT = $ff
DIRECT_STATUS = $fe

f_console_input:
        call take_key
        ld c,a
        push bc
        call is_shown_as_itself
        call nc,print
        pop bc
        ld a,c
        jp return_byte

f_reader_input:
        call BIOS + BIOS_READER
        jp return_byte

f_punch_output:
        call BIOS + BIOS_PUNCH
        jp return_zero

f_list_output:
        call BIOS + BIOS_LIST
        jp return_zero

f_direct_console:
        ld a,e
        cp DIRECT_STATUS
        jr nc,.input
        call BIOS + BIOS_CONOUT
        jp return_zero
.input: push af
        call BIOS + BIOS_CONST
        ld b,a
        pop af
        ld a,b
        jp z,return_byte
        or a
        call nz,BIOS + BIOS_CONIN
        jp return_byte

f_print_string:
        call print_string
        jp return_zero

f_console_status:
        call poll_keyboard
        jp z,return_zero
        ld a,1
        jp return_byte

; Out: A = the key held back, or else the next one.
take_key:
        ld hl,held_key
        ld a,(hl)
        ld (hl),0
        or a
        ret nz
        jp BIOS + BIOS_CONIN

; Holds a waiting key back for `take_key`; after ^S, waits for another and drops both.
; Out: NZ if a key has come.
poll_keyboard:
        ld a,(held_key)
        or a
        ret nz
        call BIOS + BIOS_CONST
        or a
        ret z
        call BIOS + BIOS_CONIN
        cp CTRL_S
        jr z,.pause
        ld (held_key),a
        ret
.pause: call BIOS + BIOS_CONIN
        cp CTRL_C
        jp z,WARM_BOOT
        xor a
        ret

; In: C = character.  Out: carry for a control character that does not move the cursor.  Keeps BC, DE, HL.
is_shown_as_itself:
        ld a,c
        cp CR
        ret z
        cp BACKSPACE
        ret c
        cp LF + 1
        ccf
        ret nc
        cp ' '
        ret

; A scan of the keyboard costs a turn of the 6510, so a string gets one for each line.
; In: DE = text that ends in `$`.
print_string:
        ld a,(de)
        cp STRING_END
        ret z
        push de
        call poll_keyboard
        pop de
.next:  ld a,(de)
        cp STRING_END
        ret z
        inc de
        ld c,a
        push de
        cp LF
        jr z,.line_end
        call print
        pop de
        jr .next
.line_end:
        call print
        pop de
        jr print_string

print_newline:
        ld c,CR
        call print
        ld c,LF
        jr print

; In: C = character.
poll_and_print:
        push bc
        call poll_keyboard
        pop bc
; In: C = character.
print:  ld hl,column
        ld a,c
        cp ' '
        jr c,.control
        cp RUBOUT
        jr z,.send
        inc (hl)
.send:  ld a,(echo_to_printer)
        or a
        jp z,BIOS + BIOS_CONOUT
        push bc
        call BIOS + BIOS_CONOUT
        pop bc
        jp BIOS + BIOS_LIST
.control:
        cp TAB
        jr z,.tab
        cp LF
        jr z,.first_column
        cp BACKSPACE
        jr nz,.send
        ld a,(hl)
        or a
        jr z,.send
        dec (hl)
        jr .send
.first_column:
        ld (hl),0
        jr .send
.tab:   ld c,' '
        call print
        ld a,(column)
        and TAB_WIDTH - 1
        jr nz,.tab
        ret

held_key:                       ; 0 for none
        db 0
column: db 0
echo_to_printer:
        db 0
