; Errors. Each ends the program.

SHOWN_BYTES_PER_LINE = 16

        macro error text
        call fail
        db text, 0
        endm

cannot_open:            error "CANNOT OPEN SOURCE"
disk_read_error:        error "DISK READ"
disk_write_error:       error "DISK WRITE"
inverted_address:       error "INVERTED LOAD ADDRESS"
no_directory_space:     error "NO MORE DIRECTORY SPACE"

; Prints the message that follows the call.
fail:   call print_inline
        db CR, LF, "ERROR: ", 0
        pop hl
        call print_string
        call print_inline
        db ", LOAD ADDRESS ", 0
        ld hl,(next_address)
        call print_hex_word
give_up:
        ld ix,program_file
        ld a,(program_file + FCB_TYPE)
        cp '$'
        call z,abandon_replacement
        jp exit_failure

checksum_error:
        call print_inline
        db CR, LF, "CHECK SUM ERROR ", 0
        jr show_record
invalid_digit:
        call print_inline
        db CR, LF, "INVALID HEX DIGIT", 0
; Shows what has been read of the record.
show_record:
        call print_inline
        db CR, LF, "LOAD  ADDRESS ", 0
        ld hl,(record_address)
        call print_hex_word
        call print_inline
        db CR, LF, "ERROR ADDRESS ", 0
        ex de,hl
        ld hl,(next_address)
        call print_hex_word
        call print_inline
        db CR, LF, "BYTES READ:", 0
        ex de,hl
        call .address
.next:  ld a,e
        cp l
        jr z,.done
        ld a,l
        and SHOWN_BYTES_PER_LINE - 1
        call z,.address
        ld c,l
        ld b,hi(window)
        ld a,(bc)
        call print_hex_byte
        call print_space
        inc hl
        jr .next
.done:  call print_newline
        jp give_up
.address:
        call print_newline
        call print_hex_word
        call print_inline
        db ": ", 0
        ret
