; DUMP NAME: shows a file in hexadecimal, eight bytes a line. A key ends it.

        include "../../include/cpm.asm"

BYTES_PER_LINE = 8

        org TPA
        ld hl,stack_top
        call keep_ccp
        ld ix,input_file
        ld hl,DEFAULT_FCB
        call set_file_name
        ld hl,input_buffer
        ld a,1
        call set_file_buffer
        call open_file
        jr c,no_file
        ld hl,0
.byte:  call read_byte
        jr c,.done
        ld b,a
        ld a,l
        and BYTES_PER_LINE - 1
        jr nz,.print
        call poll_key
        jr nz,.done
        call print_newline
        call print_hex_word
.print: call print_space
        ld a,b
        call print_hex_byte
        inc hl
        jr .byte
.done:  call print_newline
        jp return_to_ccp

no_file:
        call print_inline
        db CR, LF, "NO INPUT FILE PRESENT ON DISK", CR, LF, 0
        jp fail_to_ccp

        include "../common/input.asm"
        include "../common/keep-ccp.asm"
        include "../common/print-hex.asm"
        include "../common/read-file.asm"

input_file:     reserve FILE_SIZE
input_buffer:   reserve RECORD_SIZE
                reserve 64
stack_top:
