; Each error ends the program, and leaves no part of the new file.

        macro error text
        call fail
        db text, CR, LF, 0
        endm

no_name:                error "FILENAME MUST BE SPECIFIED"
ambiguous_name:         error "AMBIGUOUS FILES NOT ALLOWED"
no_directory_space:     error "NO DIRECTORY SPACE AVAILABLE"
not_connected:          error "NOTHING IS CONNECTED TO THE USER PORT"

disk_full:
        call abandon_replacement
.report:
        error "DISK FULL"

cut_short:
        call abandon_replacement
        error "TRANSFER BROKEN OFF"

too_many_errors:
        call abandon_replacement
        error "TOO MANY BAD BLOCKS"

; Prints the message that follows the call.
fail:   pop hl
        call print_string
        jp exit_failure
