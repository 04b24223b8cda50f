; Loading and calling a .COM file.

run_program:
        ld hl,fcb + FCB_TYPE
        ld a,(hl)
        cp ' '
        jp nz,reject_word
        ex de,hl
        ld hl,.type
        ld bc,TYPE_LENGTH
        ldir
        call open_file
        jp z,reject_word
        call load_program
        ld de,.too_large
        jp c,print_message
        call pass_arguments
        call print_newline
        call use_default_dma
        ld sp,stack_top
        call TPA
        ld sp,stack_top
        ld a,(drive)
        call change_drive
        jp next_command
.type:  db "COM"
.too_large:
        db "BAD LOAD$"

; Out: carry if the file reaches the CCP, or a resident program below it.
load_program:
        ld a,(BDOS_POINTER + 1)
        cp hi(ccp)
        jr c,.limit_known
        ld a,hi(ccp)
.limit_known:
        ld b,a
        ld de,TPA
.next:  push bc
        push de
        call read_record
        pop de
        pop bc
        ret nz
        ld hl,RECORD_SIZE
        add hl,de
        ex de,hl
        ld a,d
        cp b
        jr c,.next
        scf
        ret

; Fills the two default FCBs and the command tail.
pass_arguments:
        ld hl,(word)
        push hl
        call parse_name
        ld de,fcb + SECOND_FCB - DEFAULT_FCB
        call parse_name_into
        xor a
        ld (fcb + FCB_CR),a
        ld hl,fcb
        ld de,DEFAULT_FCB
        ld bc,FCB_CR + 1
        ldir
        pop hl
.command:
        inc hl
        ld a,(hl)
        and ~' ' & $ff                  ; the tail begins at a blank or the final zero
        jr nz,.command
        ld de,COMMAND_TAIL + 1
.copy:  ld a,(hl)
        ldi
        or a
        jr nz,.copy
        ld a,e
        sub COMMAND_TAIL + 2
        ld (COMMAND_TAIL),a
        ret
