; STAT: free space, files and their attributes, drives, users and devices.
; It returns to the CCP, as a warm boot would undo a drive's protection.
;
; Unless its comment says otherwise, a routine of this program may change every register.

        include "../../include/cpm.asm"

WORD_LENGTH = 4

        org TPA
        ld hl,stack_top
        call keep_ccp
        ld a,F_CURRENT_DISK
        call system_call
        ld (home_drive),a
        ld hl,COMMAND_TAIL
        ld c,(hl)
        inc c
        ld b,0
        ld de,tail - 1
        ldir
        ex de,hl
        ld (hl),b
        call run_command
        call go_home
        jp return_to_ccp

run_command:
        ld hl,tail
        ld a,(DEFAULT_FCB + FCB_DRIVE)
        or a
        jr nz,.drive
        ld a,(DEFAULT_FCB + FCB_NAME)
        cp ' '
        jp z,show_logged_drives
        ld de,keywords
        call match_word
        jp z,run_keywords
        jp run_on_files
.drive: dec a
        call select_drive
        call skip_blanks
        inc hl
        inc hl
        ld de,disk_keyword
        call match_word
        jp z,show_characteristics
        call skip_blanks
        jp z,show_remaining_alone
        cp '='
        jr z,.protect
        ld a,(DEFAULT_FCB + FCB_NAME)
        cp ' '
        jp z,invalid_indicator
        jp run_on_files
.protect:
        inc hl
        ld de,read_only_word
        call match_word
        jp nz,invalid_disk_assignment
        ld a,(hl)
        cp ' ' + 1
        jp nc,invalid_disk_assignment
        ld a,F_PROTECT_DISK
        jp system_call

; Looks for the next word of the text in a list of four-character words that ends in 0. A word may be padded.
; In: HL = text, DE = list.  Out: Z, C = its number and HL = past it, if it is there; else HL = its start.
match_word:
        call skip_blanks
        ld c,0
.word:  ld a,(de)
        or a
        jr z,.none
        push hl
        push de
        ld b,WORD_LENGTH
.char:  ld a,(de)
        cp ' '
        jr z,.found
        cp (hl)
        jr nz,.other
        inc hl
        inc de
        djnz .char
.found: pop de
        pop de
        ret
.other: pop de
        ld hl,WORD_LENGTH
        add hl,de
        ex de,hl
        pop hl
        inc c
        jr .word
.none:  inc a
        ret

; In: HL = a list of words, A = number.  Keeps BC and DE.
print_word:
        push bc
        add a,a
        add a,a
        call add_a_to_hl
        ld b,WORD_LENGTH
.next:  ld a,(hl)
        inc hl
        cp ' '
        call nz,print_char
        djnz .next
        pop bc
        ret

go_home:
        ld a,(home_drive)
; In: A = drive, from 0.  Keeps HL.
select_drive:
        ld e,a
        ld a,F_SELECT_DISK
        jp system_call

        macro error text
        call fail
        db text, 0
        endm

bad_delimiter:                  error "Bad Delimiter"
file_not_found:                 error "File Not Found"
invalid_assignment:             error "Invalid Assignment"
invalid_disk_assignment:        error "Invalid Disk Assignment"
invalid_indicator:              error "Invalid File Indicator"
too_many_files:                 error "** Too Many Files **"

; Prints the message that follows the call.
fail:   call print_newline
        pop hl
        call print_string
        call go_home
        jp fail_to_ccp

        include "devices.asm"
        include "drives.asm"
        include "file-list.asm"
        include "files.asm"
        include "../common/characters.asm"
        include "../common/find-files.asm"
        include "../common/jump-table.asm"
        include "../common/keep-ccp.asm"
        include "../common/print-decimal.asm"
        include "../common/print-file-name.asm"

home_drive:     reserve 1
                reserve 1               ; the tail's length
tail:           reserve RECORD_SIZE
parameters:     reserve DPB_SIZE
active_users:   reserve USER_COUNT
                reserve 96
stack_top:
file_list:
