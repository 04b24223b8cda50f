; Errors end the command. The destination stays as it was.
; A SUBMIT job ends too if it lies where PIP was last at work, which is to say in A: and the same user area.

        macro error text
        call fail
        db text, 0
        endm

aborted:                error "ABORTED"
bad_parameter:          error "BAD PARAMETER"
cannot_close:           error "CANNOT CLOSE DESTINATION FILE"
cannot_read:            error "CANNOT READ"
cannot_write:           error "CANNOT WRITE"
disk_write_error:       error "DISK WRITE ERROR"
invalid_device_format:  error "INVALID PIP FORMAT"
invalid_format:         error "INVALID FORMAT"
invalid_separator:      error "INVALID SEPARATOR"
invalid_user:           error "INVALID USER NUMBER"
no_directory_space:     error "NO DIRECTORY SPACE"
no_file:                error "NO FILE"
not_found:              error "NOT FOUND"
quit_not_found:         error "QUIT NOT FOUND"
start_not_found:        error "START NOT FOUND"
verify_error:           error "VERIFY ERROR"

; Prints the message that follows the call, and the part of the command that is to blame.
fail:   call print_newline
        pop hl
        call print_string
        call print_inline
        db ": ", 0
        ld hl,(scan_position)
        ld (hl),0
        ld hl,(token_start)
        call print_string
        call print_newline
        call report_failure
        ld de,submit_job
        ld a,F_DELETE
        call system_call
        call discard_destination
        jp next_command
