; LOAD NAME: turns NAME.HEX into NAME.COM. An older NAME.COM lasts until the new one is whole.
;
; Unless its comment says otherwise, a routine of this program may change every register.

        include "../../include/cpm.asm"

BUFFER_RECORDS = 32

        org TPA
        ld sp,stack_top
        xor a
        ld (program_file + FCB_TYPE),a   ; no temporary file yet
        ld de,DEFAULT_FCB
        call has_wildcard
        jp z,cannot_open
        ld ix,hex_file
        ld hl,hex_buffer
        ld a,BUFFER_RECORDS
        call name_file_with_type
        db "HEX"
        call open_file
        jp c,cannot_open
        call create_program
        call load_records
        call finish_program
        call print_summary
        jp exit_success

; An empty record ends the program, and so does the file's end.
load_records:
        ld ix,hex_file
        call find_hex_record
        ret c
        call read_hex_byte
        jp c,invalid_digit
        or a
        ret z
        ld b,a
        call read_hex_word
        jp c,invalid_digit
        call begin_record
        call read_hex_byte              ; the record's type
        jp c,invalid_digit
.data:  call read_hex_byte
        jp c,invalid_digit
        push bc
        call store_byte
        pop bc
        ld ix,hex_file
        djnz .data
        call read_hex_byte
        jp c,invalid_digit
        ld a,c
        or a
        jr z,load_records
        jp checksum_error

print_summary:
        call print_inline
        db CR, LF, "FIRST ADDRESS ", 0
        ld hl,(first_address)
        call print_hex_word
        call print_inline
        db CR, LF, "LAST  ADDRESS ", 0
        ld hl,(last_address)
        call print_hex_word
        call print_inline
        db CR, LF, "BYTES READ    ", 0
        ld hl,(byte_count)
        call print_hex_word
        call print_inline
        db CR, LF, "RECORDS WRITTEN ", 0
        ld hl,(window_address)
        add hl,hl
        ld a,h
        sub TPA / RECORD_SIZE
        call print_hex_byte
        call print_newline
        jp print_newline

        include "program.asm"
        include "errors.asm"
        include "../common/exit.asm"
        include "../common/file-type.asm"
        include "../common/print-hex.asm"
        include "../common/read-hex.asm"
        include "../common/replace-file.asm"
        include "../common/wildcards.asm"

hex_file:       reserve FILE_SIZE
program_file:   reserve FILE_SIZE
hex_buffer:     reserve BUFFER_RECORDS * RECORD_SIZE
program_buffer: reserve BUFFER_RECORDS * RECORD_SIZE
                reserve 64
stack_top:
                align $100
window:         reserve $100
