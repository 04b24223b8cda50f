; Console input: debounced key numbers from the KERNAL's scan, turned into codes by the key table.

z_modifiers = (MODIFIER_KEYS + Z80_VIEW) & $ffff
z_cursor_hidden = (CURSOR_HIDDEN + Z80_VIEW) & $ffff
z_cursor_lit = (CURSOR_LIT + Z80_VIEW) & $ffff
z_cursor_line = (CURSOR_LINE + Z80_VIEW) & $ffff
z_cursor_column = (CURSOR_COLUMN + Z80_VIEW) & $ffff
z_key_select = (KEY_SELECT_PORT + Z80_VIEW) & $ffff

GLANCES_PER_SCAN = 16
SHIFT_COLUMN = 2
CONTROL_COLUMN = 3
REVERSE_VIDEO = $80

; Out: A = FFh and NZ if console_input has a character ready, else 0 and Z. Keeps BC, DE and HL.
; Programs ask all the time, so while no key is down the Z80 only glances at the matrix itself. Now and then the
; 6510 gets its turn all the same, to keep its clock going.
console_status:
        push hl
        ld a,(key_waiting)
        ld hl,string_pointer + 1
        or (hl)
        jr nz,has_character
        ld hl,glances
        dec (hl)
        jr z,scan_is_due
.glance:
        ld hl,(z_key_select)    ; L = 0 if all keys are selected, H = FFh if none of them is down
        ld a,(last_key)
        sub h                   ; a change that happens to give the same difference waits for the next scan
        xor (NO_KEY - $ff) & $ff
        or l
        pop hl
        ret z
; Out: as console_status. Keeps BC, DE and HL.
scan_for_change:
        push hl
.scan:  call scan_keys
        sub (hl)
        jr z,.same
        push bc
        ld c,a
        ld b,0
.settle:                        ; 256 rounds of this take 6 ms
        ex (sp),hl
        ex (sp),hl
        djnz .settle
        call scan_keys
        ld b,a
        sub (hl)
        cp c
        ld a,0
        jr nz,.none
        ld (hl),b
        bit 6,b                 ; NO_KEY
        jr nz,.none
        dec a
        ld (key_waiting),a
.none:  pop bc
        or a
.same:  pop hl
        ret

; These two go on from console_status, with the caller's HL on the stack.
scan_is_due:
        ld (hl),GLANCES_PER_SCAN
        jp scan_for_change.scan
has_character:
        pop hl
; Out: A = FFh and NZ. The printer is always ready.
list_status:
        or $ff
        ret

; Out: A = key number, HL = last_key. Each new press of the Commodore key toggles caps. Keeps BC and DE.
scan_keys:
        ld a,COMMAND_SCAN_KEYS
        call serve
        xor a
.select:
        ld (z_key_select),a
        ld a,(z_modifiers)
        and 1 << COMMODORE_BIT
        ld hl,commodore_latch
        cp (hl)
        call nz,commodore_key_moved
        dec l
        assert last_key == commodore_latch - 1
        ld a,(z_key)
        ret

; In: A = its bit of the modifiers, HL = commodore_latch. Keeps BC, DE and HL.
commodore_key_moved:
        ld (hl),a
        or a
        ret z
        ld a,(caps)
        xor 1
        ld (caps),a
        ret

; Out: A = character. Keeps BC, DE and HL.
console_input:
        ld a,(held_track)
        or a
        call nz,release_for_key
; The same, for use in the middle of a transfer.
read_key:
        push hl
.again: ld hl,(string_pointer)
        ld a,h
        or a
        jr nz,from_string
        ld (z_cursor_hidden),a
.wait:  ld a,(key_waiting)
        or a
        call z,scan_for_change
        jr z,.wait

        ld (z_cursor_hidden),a          ; A = FFh
        xor a
        ld (key_waiting),a
        ld hl,z_cursor_lit
        cp (hl)
        call nz,unlight_cursor

        ld hl,z_modifiers
        ld a,CONTROL_COLUMN
        bit CONTROL_BIT,(hl)
        jr nz,.column_known
        dec a
        assert CONTROL_COLUMN - 1 == SHIFT_COLUMN
        bit SHIFT_BIT,(hl)
        jr nz,.column_known
        ld a,(caps)
.column_known:
        ld h,a
        ld a,(last_key)
        add a,a
        add a,a
        add a,h
        ld hl,(key_table)
        call byte_at_offset
        or a
        jp p,from_string.done

        add a,a
        ld hl,(string_table)
        call byte_at_offset
        inc hl
        ld h,(hl)
        ld l,a
; In: HL = the rest of a function key's string; the caller's HL is on the stack.
from_string:
        ld a,(hl)
        inc hl
        or a
        jr z,.ended
        inc (hl)
        dec (hl)
        jr nz,.more
.ended: ld hl,0
.more:  ld (string_pointer),hl
        or a
        jr z,read_key.again
.done:  pop hl
        ret

; Keeps BC, DE and HL.
release_for_key:
        push bc
        push de
        push hl
        call release_held_record
        pop hl
        pop de
        pop bc
        ret

; In: HL = table, A = offset. Out: HL = the sum, A = the byte there. Keeps BC and DE.
byte_at_offset:
        add a,l
        ld l,a
        adc a,h
        sub l
        ld h,a
        ld a,(hl)
        ret

; A lit cursor has reversed the character under it. In: HL = z_cursor_lit, A = 0. Keeps BC and DE.
unlight_cursor:
        ld (hl),a
        ld hl,(z_cursor_line)
        ld a,h
        sub hi(-Z80_VIEW)
        ld h,a
        ld a,(z_cursor_column)
        call byte_at_offset
        xor REVERSE_VIDEO
        ld (hl),a
        ret
