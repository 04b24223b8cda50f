; Function 10: a line with editing keys. IX points to the buffer.

LINE_CAPACITY = 0
LINE_LENGTH = 1
LINE_TEXT = 2
CONTROL_TO_LETTER = $40

f_read_line:
        push ix
        push de
        pop ix
        ld a,(column)
        ld (first_column),a
        ld (ix+LINE_LENGTH),0
.key:   call take_key
        and $7f
        cp CR
        jr z,.done
        cp LF
        jr z,.done
        call find_editing_key
        jr nz,.text
        call jump_to_hl
        jr .key
.text:  call append_character
        ld a,(ix+LINE_LENGTH)
        cp (ix+LINE_CAPACITY)
        jr c,.key
.done:  ex (sp),ix
        pop de
        ld c,CR
        call print
        jp return_zero

; In: A = key.  Out: C = key; Z and HL = its routine if it edits.
find_editing_key:
        ld c,a
        ld hl,.keys
        ld b,(.end - .keys) / 3
.next:  cp (hl)
        inc hl
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        jr z,.found
        djnz .next
.found: ex de,hl
        ret

        macro editing_key key, routine
        db key
        dw routine
        endm
.keys:  editing_key BACKSPACE, erase_character
        editing_key RUBOUT, rub_out_character
        editing_key 'E' - CONTROL_TO_LETTER, continue_below
        editing_key 'P' - CONTROL_TO_LETTER, toggle_printer
        editing_key 'R' - CONTROL_TO_LETTER, retype_line
        editing_key 'U' - CONTROL_TO_LETTER, abandon_line
        editing_key 'X' - CONTROL_TO_LETTER, erase_line
.end:

; In: C = character.
append_character:
        call end_of_line
        ld (hl),c
        inc (ix+LINE_LENGTH)
        push bc
        call echo
        pop bc
        ld a,c
        cp CTRL_C
        ret nz
        ld a,(ix+LINE_LENGTH)
        dec a
        ret nz
        jp WARM_BOOT

; Out: HL = the place after the last character.  Keeps BC.
end_of_line:
        push ix
        pop hl
        ld e,(ix+LINE_LENGTH)
        ld d,0
        add hl,de
        inc hl
        inc hl
        ret

; Out: carry if the line was empty.
drop_character:
        ld a,(ix+LINE_LENGTH)
        sub 1
        ret c
        ld (ix+LINE_LENGTH),a
        ret

; As on a printing terminal, the character that goes is shown again.
rub_out_character:
        call drop_character
        ret c
        call end_of_line
        ld c,(hl)
; In: C = character.
echo:   call is_shown_as_itself
        jp nc,print
        push bc
        ld c,'^'
        call print
        pop bc
        ld a,c
        or CONTROL_TO_LETTER
        ld c,a
        jp print

erase_line:
        ld (ix+LINE_LENGTH),0
        jr erase_to_line_end

erase_character:
        call drop_character
        ret c
; Wipes the screen back to the column where the text now ends.
erase_to_line_end:
        ld a,(first_column)
        ld (last_column),a
        ld de,count_columns
        call for_each_character
.wipe:  ld hl,column
        ld a,(last_column)
        cp (hl)
        ret nc
        dec (hl)
        call .back
        ld c,' '
        call BIOS + BIOS_CONOUT
        call .back
        jr .wipe
.back:  ld c,BACKSPACE
        jp BIOS + BIOS_CONOUT

; Moves last_column past a character's echo.  In: C = character.
count_columns:
        ld hl,last_column
        ld a,c
        cp TAB
        jr nz,.fixed_width
        ld a,(hl)
        or TAB_WIDTH - 1
        ld (hl),a
.fixed_width:
        inc (hl)
        call is_shown_as_itself
        ret nc
        inc (hl)
        ret

continue_below:
        xor a
        ld (first_column),a
        jp print_newline

toggle_printer:
        ld hl,echo_to_printer
        ld a,(hl)
        cpl
        ld (hl),a
        ret

abandon_line:
        ld (ix+LINE_LENGTH),0
retype_line:
        ld c,'#'
        call print
        call print_newline
.indent:
        ld a,(column)
        ld hl,first_column
        cp (hl)
        jr nc,.text
        ld c,' '
        call print
        jr .indent
.text:  ld de,echo
; In: DE = a routine that takes a character in C.
for_each_character:
        push ix
        pop hl
        inc hl
        ld b,(hl)
        inc b
.next:  dec b
        ret z
        inc hl
        ld c,(hl)
        push bc
        push de
        push hl
        ex de,hl
        call jump_to_hl
        pop hl
        pop de
        pop bc
        jr .next

first_column:
        db 0
last_column:
        db 0
