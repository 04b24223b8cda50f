; The table of built-in commands, and those that change something.

KEYWORD_LENGTH = 5              ; with the blank after it
USERS = 16
NEW_NAME = 16                   ; where a rename's FCB holds it

; Out: HL = the routine for the command in `fcb`.
find_command:
        ld a,(fcb + FCB_DRIVE)
        or a
        jr nz,.other
        ld hl,.table
.next:  ld de,fcb + FCB_NAME
        ld bc,KEYWORD_LENGTH
.letter:
        ld a,(de)
        inc de
        cpi
        jr nz,.differs
        jp pe,.letter
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        ret
.differs:
        add hl,bc
        inc hl
        inc hl
        ld a,(hl)
        or a
        jr nz,.next
.other: ld hl,run_program
        ld a,(fcb + FCB_NAME)
        cp ' '
        ret nz
        ld hl,drive_command
        ret

        macro command keyword, routine
        db keyword
        dw routine
        endm
.table: command "DIR  ", dir_command
        command "ERA  ", era_command
        command "REN  ", ren_command
        command "SAVE ", save_command
        command "TYPE ", type_command
        command "USER ", user_command
        db 0

; A drive alone, or nothing at all.
drive_command:
        ld a,(fcb + FCB_DRIVE)
        or a
        ret z
        dec a
        jp change_drive

user_command:
        call parse_number
        cp USERS
        jp nc,reject_word
        ld b,a
        ld a,(fcb + FCB_NAME)
        cp ' '
        jp z,reject_word
        ld a,b
        call set_user
        jp note_drive_and_user

era_command:
        call parse_name
        call count_wildcards
        cp NAME_LENGTH + TYPE_LENGTH
        call z,confirm_erasing_all
        ld c,F_DELETE
        call directory_call
        ret nz
report_no_file:
        ld de,.text
        jp print_message
.text:  db "NO FILE$"

; Returns only if the answer is Y.
confirm_erasing_all:
        ld de,.question
        call print_message
        call read_line
        ld hl,(line)
        ld de,'Y'
        or a
        sbc hl,de
        jp nz,next_command
        ld hl,line + 1
        ld (cursor),hl
        ret
.question:
        db "ALL (Y/N)?$"

ren_command:
        call parse_plain_name
        call search_first
        ld de,.exists
        jp nz,print_message
        ld hl,fcb
        ld de,fcb + NEW_NAME
        ld bc,NEW_NAME
        ldir
        call skip_blanks
        cp '='
        jr z,.old_name
        cp '_'                          ; the C64's left arrow
        jp nz,reject_word
.old_name:
        inc hl
        ld (cursor),hl
        call parse_plain_name
        call .settle_drive
        ld c,F_RENAME
        call directory_call
        ret nz
        jr report_no_file
; The new name gives the drive. The old one may only repeat it.
.settle_drive:
        ld a,(fcb + NEW_NAME + FCB_DRIVE)
        ld hl,fcb + FCB_DRIVE
        cp (hl)
        ret z
        inc (hl)
        dec (hl)
        jp nz,reject_word
        ld (hl),a
        ret
.exists:
        db "FILE EXISTS$"

save_command:
        call parse_number
        push af
        call parse_plain_name
        ld c,F_DELETE
        call directory_call
        ld c,F_MAKE
        call directory_call
        pop bc
        jr z,.no_space
        ld de,TPA
        inc b
        jr .test
.page:  call .write
        call z,.write
        jr nz,.no_space
.test:  djnz .page
        ld c,F_CLOSE
        call directory_call
        ret nz
.no_space:
        ld de,.text
        jp print_message
; In: DE = record.  Out: DE = the next, NZ on failure.  Keeps BC.
.write: push bc
        push de
        call set_dma
        ld c,F_WRITE
        call record_call
        pop de
        pop bc
        ld hl,RECORD_SIZE
        add hl,de
        ex de,hl
        ret
.text:  db "NO SPACE$"
