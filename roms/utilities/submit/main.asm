; SUBMIT NAME [PARAMETER...]: turns NAME.SUB into the job A:$$$.SUB, which the CCP runs.
;
; Unless its comment says otherwise, a routine of this program may change every register.

        include "../../include/cpm.asm"

LONGEST_COMMAND = 125
MOST_COMMANDS = 128                     ; the CCP looks only at the job's first extent

        org TPA
        ld sp,stack_top
        call keep_parameters
        ld ix,submit_file
        ld hl,submit_buffer
        ld a,1
        call name_file_with_type
        db "SUB"
        call open_file
        jp c,no_file
        call read_commands
        call write_job
        jp exit_success

; Each command takes one record, and the last comes first.
write_job:
        ld ix,job_file
        ld hl,job_name
        call set_file_name
        ld hl,submit_buffer
        ld a,1
        call set_file_buffer
        call create_file
        jp c,directory_full
        ld hl,(command_start)
.next:  ld a,(command_count)
        or a
        jr z,.close
        dec a
        ld (command_count),a
        dec hl
        ld e,(hl)
        ld d,0
        sbc hl,de
        call .record
        jr .next
.close: call close_file
        ret nc
        call delete_file
        jp disk_write_error

; In: HL = text, E = its length.  Keeps HL.
.record:
        push hl
        ld a,e
        call write_byte
        ld b,RECORD_SIZE - 1
.byte:  xor a
        cp e
        jr z,.write
        dec e
        ld a,(hl)
        inc hl
.write: call write_byte
        djnz .byte
        pop hl
        ret

job_name:
        db 1, "$$$     SUB"

        macro error text
        call fail
        db text, 0
        endm

no_file:                error "No 'SUB' File Present"
command_too_long:       error "Command Too Long"
too_many_commands:      error "Command Buffer Overflow"
parameter_error:        error "Parameter Error"
invalid_control:        error "Invalid Control Character"
directory_full:         error "Directory Full"
disk_write_error:       error "Disk Write Error"

; Prints the line's number and the message that follows the call.
fail:   call print_inline
        db CR, LF, "Error On Line ", 0
        ld a,(command_count)
        inc a
        ld l,a
        ld h,0
        call divide_by_ten
        push af
        call divide_by_ten
        ld h,a
        ld a,l
        call .digit
        ld a,h
        call .digit
        pop af
        call .digit
        call print_space
        pop hl
        call print_string
        jp exit_failure
.digit: add a,'0'
        jp print_char

        include "commands.asm"
        include "../common/characters.asm"
        include "../common/exit.asm"
        include "../common/file-type.asm"
        include "../common/print-decimal.asm"
        include "../common/read-file.asm"
        include "../common/write-file.asm"

submit_file:    reserve FILE_SIZE
job_file:       reserve FILE_SIZE
submit_buffer:  reserve RECORD_SIZE
parameters:     reserve RECORD_SIZE + 1
                reserve 64
stack_top:
commands:                               ; each is its text and then its length
