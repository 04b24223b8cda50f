; Console and printer output: ASCII as PETSCII.

CASE_BIT = $20

; In: C = character. Keeps BC, DE and HL.
console_output:
        ld a,(z_io_type)
        and 1 << RAW_SCREEN_BIT
        ld a,c
        jr nz,show
        cp ' '
        jr c,show_control
        or a
        ret m
        call swap_case
; In: A = PETSCII.
show:   ld (z_data),a
        ld a,COMMAND_SCREEN
        jp serve

; In: A = C = a control character.
show_control:
        cp CR
        jr z,.return
        cp LF
        ld a,PETSCII_DOWN
        jr z,show
        ld a,c
        cp BACKSPACE
        ld a,PETSCII_DELETE
        jr z,show
        ld a,c
        cp FORM_FEED
        ld a,PETSCII_CLEAR
        jr z,show
        ret
.return:                        ; the screen editor's RETURN also goes down a line
        call show
        ld a,PETSCII_UP
        jr show

; In: HL = a string that ends in 0.
print_text:
        ld a,(hl)
        or a
        ret z
        ld c,a
        call console_output
        inc hl
        jr print_text

; In: C = character. Keeps BC, DE and HL.
list_output:
        ld a,(z_io_type)
        and 1 << RAW_PRINTER_BIT | 1 << CONVERT_4022_BIT
        jr nz,.not_for_1515
        call swap_case
        jr .send
.not_for_1515:
        and 1 << RAW_PRINTER_BIT
        ld a,c
        jr nz,.send
        cp 'A'
        jr c,.send
        or $80
        cp $80 + '`'
        jr c,.send
        and $7f - CASE_BIT
.send:  ld (z_data),a
        ld a,COMMAND_PRINT
        jp serve

; In: C = character. Out: A = the same, or the other case of a letter.
swap_case:
        ld a,c
        or CASE_BIT
        sub 'a'
        cp 26
        ld a,c
        ret nc
        xor CASE_BIT
        ret
