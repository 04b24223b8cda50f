; The commands that show and change memory, and H.

BYTES_PER_LINE = 8
DISPLAY_LINES = 12

display_command:
        ld hl,(display_address)
        ld a,2
        call read_arguments_after_default
        cp 2
        jr z,.line
        ld a,l
        or BYTES_PER_LINE - 1
        add a,(DISPLAY_LINES - 1) * BYTES_PER_LINE
        ld e,a
        ld a,h
        adc a,0
        ld d,a
        jr nc,.line
        ld de,$ffff
.line:  call print_newline
        call print_hex_word
        push hl
        ld b,0
.byte:  call print_space
        ld a,(hl)
        call print_hex_byte
        inc b
        call step_in_range
        jr c,.text
        ld a,l
        and BYTES_PER_LINE - 1
        jr nz,.byte
.text:  pop hl
        push af
        call print_space
.character:
        ld a,(hl)
        inc hl
        cp RUBOUT
        jr nc,.dot
        cp ' '
        jr nc,.print
.dot:   ld a,'.'
.print: call print_char
        djnz .character
        ld (display_address),hl
        pop af
        ret c
        call poll_key
        jr z,.line
        ret

fill_command:
        ld a,3
        call require_arguments
        inc b
        dec b
        jp nz,error
        call is_past
.next:  ret c
        ld (hl),c
        call step_in_range
        jr .next

; Upwards byte by byte, so that a block moved up by less than its length repeats its start.
move_command:
        ld a,3
        call require_arguments
        call is_past
.next:  ret c
        ld a,(hl)
        ld (bc),a
        inc bc
        call step_in_range
        jr .next

substitute_command:
        ld a,1
        call require_arguments
.next:  call print_newline
        call print_hex_word
        call print_space
        ld a,(hl)
        call print_hex_byte
        call print_space
        call read_input
        jr z,.step
        ld a,(input_buffer + 2)
        cp '.'
        ret z
        push hl
        call read_byte_value
        pop hl
        ld (hl),a
.step:  inc hl
        jr .next

; Out: A = the line's one number, which must fit a byte.
read_byte_value:
        ld a,1
        call require_arguments
        ld a,h
        or a
        jp nz,error
        ld a,l
        ret

hex_command:
        ld a,2
        call require_arguments
        call print_newline
        push hl
        add hl,de
        call print_hex_word
        call print_space
        pop hl
        or a
        sbc hl,de
        jp print_hex_word

display_address:
        dw TPA
