; The parameters H and I: only whole, correct Intel HEX records are copied, each on a line of its own.

HEX_RECORD_LIMIT = 79                   ; characters
HEX_FRAME_BYTES = 4                     ; address, type and checksum

copy_hex_records:
        call next_character
        jr c,.no_end_record
        cp ':'
        jr nz,copy_hex_records
        ld hl,hex_record
        ld (hl),a
        inc hl
        ld (hex_next),hl
        ld c,0
        call read_hex_byte
        jr c,.fault
        or a
        jr z,.end_record
        ld b,a
        call read_hex_bytes
        ld b,HEX_FRAME_BYTES
        call nc,read_hex_bytes
        jr c,.fault
        ld a,c
        or a
        ld hl,checksum_message
        jr nz,.fault
        call put_hex_record
        call put_line_end
        jr copy_hex_records
; A tape can be wound back, so the record is dropped and the copy goes on.
.fault: call show_hex_fault
        call read_key
        cp CTRL_Z
        ret z
        jr copy_hex_records
.no_end_record:
        call print_inline
        db CR, LF, "END OF FILE, CTL-Z?", 0
        call read_key
        cp CTRL_Z
        jr nz,copy_hex_records
        jr put_line_end
.end_record:
        ld a,(dropping_hex_end)
        or a
        jr nz,put_line_end
        call put_hex_record
.rest:  call next_character
        push af
        call put_character
        pop af
        jr nc,.rest
put_line_end:
        ld a,CR
        call put_character
        ld a,LF
        jp put_character

; In: B = count.  See `read_hex_byte`.
read_hex_bytes:
        call read_hex_byte
        ret c
        djnz read_hex_bytes
        ret

; In: C = checksum.  Out: A = byte, C = checksum with it; or carry and HL = message.  Keeps: B.
read_hex_byte:
        call read_hex_digit
        ret c
        add a,a
        add a,a
        add a,a
        add a,a
        ld d,a
        call read_hex_digit
        ret c
        or d
        ld d,a
        add a,c
        ld c,a
        ld a,d
        or a
        ret

; Out: A = its value; or carry and HL = message.  Keeps: BC, DE.
read_hex_digit:
        push bc
        push de
        call next_character
        ld hl,(hex_next)
        ld (hl),a
        inc hl
        ld (hex_next),hl
        ld de,-(hex_record + HEX_RECORD_LIMIT)
        add hl,de
        pop de
        pop bc
        ld hl,too_long_message
        ret c
        ld hl,invalid_digit_message
        sub '0'
        cp 10
        jr c,.done
        sub 'A' - '0'
        cp 6
        jr nc,.done
        add a,10
        scf
.done:  ccf
        ret

put_hex_record:
        ld hl,hex_record
.next:  ld a,(hex_next)
        cp l
        ret z
        ld a,(hl)
        inc hl
        push hl
        call put_character
        pop hl
        jr .next

; In: HL = message.
show_hex_fault:
        call report_failure
        call print_newline
        call print_string
        call print_newline
        call print_newline
        ld hl,(hex_next)
        ld (hl),0
        ld hl,hex_record
        call print_string
        call print_inline
        db CR, LF, "CORRECT ERROR, TYPE RETURN OR CTL-Z", CR, LF, 0
        ret

checksum_message:       db "CHECKSUM ERROR", 0
too_long_message:       db "RECORD TOO LONG", 0
invalid_digit_message:  db "INVALID DIGIT", 0
