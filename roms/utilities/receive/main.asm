; RECEIVE NAME: takes a file from another computer on the user port. An older file lasts until the new one is whole.
;
; ACK asks for the next block and NAK for the last one again. A block is a line of hexadecimal pairs after a colon: the
; count, 32 bytes, and one that makes their sum zero. A count of 0 ends the file.
; Unless its comment says otherwise, a routine of this program may change every register.

        include "../../include/cpm.asm"
        include "../../include/mailbox-z80.asm"

ACK = $06
NAK = $15
BLOCK_SIZE = 32
MOST_TRIES = 10
BUFFER_RECORDS = 8

z_user_code = (USER_CODE_1 + Z80_VIEW) & $ffff
z_line = (LINE_BUFFER + Z80_VIEW) & $ffff
z_user_port = (USER_PORT + Z80_VIEW) & $ffff

        org TPA
        ld sp,stack_top
        ld a,(DEFAULT_FCB + FCB_NAME)
        cp ' '
        jp z,no_name
        ld de,DEFAULT_FCB
        call has_wildcard
        jp z,ambiguous_name
        call sense_pins
        bit RING_BIT,a
        jp nz,not_connected
        ld hl,line_code
        ld de,z_user_code
        ld bc,LINE_CODE_SIZE
        ldir
        call create_output
.block: call receive_block
        jr z,.end
        call write_block
        jr .block
.end:   call finish_replacement
        jp c,disk_full.report
        call print_inline
        db "TRANSFER COMPLETE", CR, LF, 0
        jp exit_success

; Out: IX = the file, for the rest of the run.
create_output:
        ld ix,output_file
        ld hl,DEFAULT_FCB
        call set_file_name
        ld hl,output_buffer
        ld a,BUFFER_RECORDS
        call set_file_buffer
        ld a,(DEFAULT_FCB + FCB_TYPE + 2)
        cp '$'
        ld a,'$'
        jr nz,.begin
        ld a,'#'
.begin: call begin_replacement
        ret nc
        jp no_directory_space

write_block:
        ld hl,block
        ld b,BLOCK_SIZE
.next:  ld a,(hl)
        call write_byte
        jp c,disk_full
        inc hl
        djnz .next
        ret

; Out: `block`; or Z at the file's end.
receive_block:
        ld a,ACK
        ld b,MOST_TRIES
.try:   push bc
        ld (z_data),a
        call sense_pins
        and CARRIER_PIN
        jp z,cut_short
        ld a,COMMAND_USER_1
        serve_on_6510
        ld a,(z_data)
        or a
        jp z,cut_short
        call decode_block
        pop bc
        ret nc
        ld a,NAK
        djnz .try
        jp too_many_errors

; Out: A = the user port's pins.  Changes: BC.
sense_pins:
        ld bc,z_user_port
        in a,(c)
        ret

; Out: carry if the line is faulty; else `block`, or Z for a count of 0.
decode_block:
        ld hl,z_line
.seek:  ld a,(hl)
        inc hl
        cp 1
        ret c
        cp ':'
        jr nz,.seek
        call decode_pair
        ret c
        or a
        jr z,.last
        xor BLOCK_SIZE
        add a,$ff
        ret c
        ld de,block
        ld bc,(BLOCK_SIZE + 1) << 8
.byte:  call decode_pair
        ret c
        ld (de),a
        inc de
        add a,c
        ld c,a
        djnz .byte
        add a,$ff
        ret                             ; with NZ if the sum was 0
; A checksum may follow, but data must not: that would be a block whose count was damaged.
.last:  call decode_pair
        call nc,decode_pair
        ccf
        ret c
        xor a
        ret

; In: HL = text.  Out: A = the byte, HL = past it; carry at a bad digit.  Keeps BC and DE.
decode_pair:
        call .digit
        ret c
        add a,a
        add a,a
        add a,a
        add a,a
        push bc
        ld b,a
        call .digit
        jr c,.done
        or b
.done:  pop bc
        ret
.digit: ld a,(hl)
        inc hl
        jp hex_digit_value

        include "errors.asm"
        include "line.asm"
        include "../common/exit.asm"
        include "../common/parse-hex.asm"
        include "../common/print.asm"
        include "../common/replace-file.asm"
        include "../common/wildcards.asm"

output_file:    reserve FILE_SIZE
output_buffer:  reserve BUFFER_RECORDS * RECORD_SIZE
block:          reserve BLOCK_SIZE + 1
                reserve 64
stack_top:
