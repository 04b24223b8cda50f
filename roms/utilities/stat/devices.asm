; The keywords: devices and their assignment in the I/O byte, and the lists of choices and users.

DEVICE_COUNT = 4
USER_COUNT = 32
GET_USER = $ff

keywords:
        db "CON:RDR:PUN:LST:DEV:VAL:USR:"
disk_keyword:
        db "DSK:", 0
; For each device, the words for the four values of its two bits.
CHOICES_SIZE = 4 * WORD_LENGTH + 1
choices:
        db "TTY:CRT:BAT:UC1:", 0
        db "TTY:PTR:UR1:UR2:", 0
        db "TTY:PTP:UP1:UP2:", 0
        db "TTY:CRT:LPT:UL1:", 0

; In: C = the first keyword, HL = the text after it.
run_keywords:
        ld a,c
        sub DEVICE_COUNT
        jr c,.assign
        push hl
        ld hl,.reports
        call jump_through_table
        pop hl
        jr .next
.assign:
        call assign_device
.next:  call skip_blanks
        ret z
        cp ','
        jp nz,bad_delimiter
        inc hl
        call skip_blanks
        ret z
        ld de,keywords
        call match_word
        jr z,run_keywords
        jp invalid_assignment
.reports:
        dw show_devices, show_choices, show_users, show_all_characteristics

; In: C = device, HL = the text after its name.  Out: HL = past the assignment.
assign_device:
        call skip_blanks
        cp '='
        jp nz,bad_delimiter
        inc hl
        push bc
        ex de,hl
        call choices_of
        ex de,hl
        call match_word
        jp nz,invalid_assignment
        ld e,c
        pop bc
        ld a,%11111100
        inc c
.shift: dec c
        jr z,.store
        rlca
        rlca
        sla e
        sla e
        jr .shift
.store: ld bc,(IO_BYTE)
        and c
        or e
        ld (IO_BYTE),a
        ret

; In: C = device.  Out: HL = its choices.  Keeps BC and DE.
choices_of:
        ld a,c
        add a,a
        add a,a
        add a,a
        add a,a
        add a,c
        assert CHOICES_SIZE == 17
        ld hl,choices
        jp add_a_to_hl

show_devices:
        ld de,(IO_BYTE)
        ld bc,DEVICE_COUNT << 8
.next:  ld hl,keywords
        ld a,c
        call print_word
        call print_inline
        db " is ", 0
        call choices_of
        ld a,e
        and %11
        call print_word
        call print_newline
        srl e
        srl e
        inc c
        djnz .next
        ret

show_choices:
        call print_inline
        db CR, LF, "Temp R/O Disk: d:=R/O"
        db CR, LF, "Set Indicator: d:filename.typ $R/O $R/W $SYS $DIR"
        db CR, LF, "Disk Status  : DSK: d:DSK:"
        db CR, LF, "User Status  : USR:"
        db CR, LF, "Iobyte Assign:", 0
        ld bc,DEVICE_COUNT << 8
.device:
        call print_newline
        ld hl,keywords
        ld a,c
        call print_word
        call print_inline
        db " =", 0
        ld e,0
.choice:
        call print_space
        call choices_of
        ld a,e
        call print_word
        inc e
        bit 2,e
        jr z,.choice
        inc c
        djnz .device
        ret

show_users:
        call print_inline
        db CR, LF, "Active User :", 0
        ld e,GET_USER
        ld a,F_USER
        call system_call
        call .print
        call print_inline
        db CR, LF, "Active Files:", 0
        call find_active_users
        ld de,active_users
        ld bc,USER_COUNT << 8
.next:  ld a,(de)
        or a
        ld a,c
        call nz,.print
        inc de
        inc c
        djnz .next
        ret
.print: ld l,a
        ld h,0
        call print_space
        jp print_decimal

find_active_users:
        ld hl,active_users
        ld b,USER_COUNT
.clear: ld (hl),0
        inc hl
        djnz .clear
        ld de,DEFAULT_FCB
        ld a,'?'
        ld (de),a
        call find_first
.next:  ret c
        ld a,(hl)
        cp USER_COUNT
        jr nc,.skip
        ld hl,active_users
        call add_a_to_hl
        ld (hl),1
.skip:  call find_next
        jr .next
