; The CCP: CP/M's command line.
; It calls the BDOS through page zero, so that a resident program such as XSUB sees its calls, and it may be entered
; again without being reloaded. A routine may change AF, BC, DE and HL unless it says otherwise.

        include "../../include/cpm.asm"

LINE_CAPACITY = 127
NOT_FOUND = $ff
STACK_SIZE = 64                 ; programs start on this stack

        org ORIGIN
; In: C = user in the high four bits, drive in the low four.
ccp:    jp start
        jp start_without_command
line_buffer:
        db LINE_CAPACITY
line_length:                    ; a command that is stored here runs at the start
        db 0
line:   ds LINE_CAPACITY + 1

start_without_command:
        xor a
        ld (line_length),a
start:  ld sp,stack_top
        push bc
        ld a,c
        rrca
        rrca
        rrca
        rrca
        and $0f
        call reset_disks
        xor a
        call change_drive               ; first, so that the warm boot after a select error finds a good drive
        pop bc
        ld a,c
        and $0f
        call change_drive
        ld a,(line_length)
        or a
        jr z,next_command
        call prepare_line
        jr run_command

next_command:
        ld sp,stack_top
        ld a,(drive)
        add a,'A'
        ld (prompt.drive),a
        ld de,prompt
        call print_string
        call read_line
run_command:
        call parse_plain_name
        call find_command
        call jump_to_hl
        call parse_name                 ; nothing more may follow
        ld a,(fcb + FCB_NAME)
        sub ' '
        ld hl,fcb + FCB_DRIVE
        or (hl)
        jr z,next_command
        jp reject_word

jump_to_hl:
        jp (hl)

prompt: db CR, LF
.drive: db "A>$"

; In: A = drive.
change_drive:
        push af
        ld e,a
        ld c,F_SELECT_DISK
        call BDOS
        pop af
        ld (drive),a
; Keeps the drive and user for the next warm boot.
note_drive_and_user:
        call get_user
        add a,a
        add a,a
        add a,a
        add a,a
        ld hl,drive
        or (hl)
        ld (DRIVE_AND_USER),a
        ret

        include "system-calls.asm"
        include "console.asm"
        include "job.asm"
        include "parser.asm"
        include "commands.asm"
        include "show-files.asm"
        include "program.asm"

drive:  db 0
fcb:    ds FCB_SIZE
text_buffer:                    ; a record, and room for the mark that ends a string
        ds RECORD_SIZE + 1

        assert $ + STACK_SIZE <= ccp + CCP_SIZE, "the CCP is too long"
        ds ccp + CCP_SIZE - $
stack_top:
