; PIP: copies and joins files and devices.
;
; A character goes through source.asm, filters.asm, hex.asm if asked for, layout.asm and destination.asm. A plain copy
; of one file bypasses them all. Routines may change any register that their comment does not say they keep.

        include "../../include/cpm.asm"

        org TPA
        jp start

; Users patch their own drivers for INP: and OUT: into this page.
user_input:                             ; leaves its character in `user_character`
        ds 3, RETURN_OPCODE
user_output:                            ; takes its character in C
        ds 3, RETURN_OPCODE
user_character:
        db END_OF_FILE
        org TPA + $100

RETURN_OPCODE = $c9
COMMAND_LENGTH = 128
GET_USER = $ff

start:  ld sp,stack
        ld a,F_CURRENT_DISK
        call system_call
        ld (home_place + PLACE_DRIVE),a
        ld e,GET_USER
        ld a,F_USER
        call system_call
        ld (home_place + PLACE_USER),a
        ld hl,COMMAND_TAIL
        ld a,(hl)
        ld (has_tail),a
        or a
        jr z,next_command.prompt
        inc hl
        ld de,command
        ld b,0
        ld c,a
        ldir
        ex de,hl
        ld (hl),b
next_command.run:
        call run_command
next_command:
        ld sp,stack
        ld hl,home_place
        call go_to_place
        ld a,(has_tail)
        or a
        jp nz,exit_success
.prompt:
        ld a,'*'
        call print_char
        ld hl,command_buffer
        ld a,COMMAND_LENGTH
        call read_line
        push af
        call print_newline
        pop af
        jr nz,.run
        jp exit_success

; A place is a drive and a user area. FCBs name no drive, which saves the BDOS two selections for each record.
PLACE_DRIVE = 0
PLACE_USER = 1

; In: HL = place.  Keeps: BC, DE.
go_to_place:
        push de
        ld e,(hl)
        ld a,F_SELECT_DISK
        call system_call
        inc hl
        ld e,(hl)
        ld a,F_USER
        call system_call
        pop de
        ret

        include "command.asm"
        include "tokens.asm"
        include "parameters.asm"
        include "wildcards.asm"
        include "source.asm"
        include "filters.asm"
        include "hex.asm"
        include "layout.asm"
        include "destination.asm"
        include "devices.asm"
        include "errors.asm"
        include "../common/exit.asm"
        include "../common/input.asm"
        include "../common/parse-decimal.asm"
        include "../common/print-file-name.asm"
        include "../common/read-file.asm"
        include "../common/replace-file.asm"
        include "../common/wildcards.asm"
        include "variables.asm"
