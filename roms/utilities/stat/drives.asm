; What the BDOS knows of the drives.

RECORDS_PER_K_SHIFT = 3
EXTENT_SHIFT = 7

show_logged_drives:
        ld de,show_drive
        call for_each_logged_drive
        jp print_newline

show_all_characteristics:
        ld de,show_characteristics
; Selects each and calls a routine.  In: DE = routine.
for_each_logged_drive:
        push de
        ld c,F_LOGIN_VECTOR
        call BDOS
        pop de
        xor a
.next:  srl h
        rr l
        push af
        push de
        push hl
        call c,.visit
        pop hl
        pop de
        pop af
        inc a
        bit 4,a
        jr z,.next
        jp go_home
.visit: push de                         ; the RET goes there
        jp select_drive

show_drive:
        call print_drive
        ld c,F_READ_ONLY_VECTOR
        call BDOS
        ld a,F_CURRENT_DISK
        call system_call
        ld b,a
        inc b
.shift: srl h
        rr l
        djnz .shift
        push af
        call print_space
        pop af
        call print_access
        call print_inline
        db ", Space: ", 0
        jr print_free_space

; In: carry for read-only.  Keeps BC and DE.
print_access:
        ccf
        ld a,0
        adc a,a
        ld hl,access_words
        jp print_word

access_words:
        db "R/O R/W "
read_only_word:
        db "R/O ", 0

; Keeps BC, DE and HL.
print_drive:
        ld a,F_CURRENT_DISK
        call system_call
        add a,'A'
        call print_char
        ld a,':'
        jp print_char

show_remaining_alone:
        call print_newline
show_remaining:
        call print_inline
        db "Bytes Remaining On ", 0
        call print_drive
        call print_space
print_free_space:
        call count_free_blocks
        call blocks_to_k
        call print_decimal
        ld a,'k'
        call print_char
        jp print_newline

; Out: HL = the count.
count_free_blocks:
        call read_parameters
        ld c,F_ALLOCATION_VECTOR
        call BDOS
        ld de,(parameters + DPB_DSM)
        ld ix,0
.byte:  ld c,(hl)
        inc hl
        ld b,8
.bit:   sla c
        jr c,.used
        inc ix
.used:  ld a,d
        or e
        jr z,.done
        dec de
        djnz .bit
        jr .byte
.done:  push ix
        pop hl
        ret

read_parameters:
        ld c,F_DISK_PARAMETERS
        call BDOS
        ld de,parameters
        ld bc,DPB_SIZE
        ldir
        ret

; In: HL = blocks.  Out: HL = K.  Keeps BC and DE.
blocks_to_k:
        ld a,(parameters + DPB_BSH)
        sub RECORDS_PER_K_SHIFT
; In: HL = value, A = count.  Out: HL.  Keeps BC and DE.
shift_left:
        or a
        ret z
        add hl,hl
        dec a
        jr shift_left

show_characteristics:
        call read_parameters
        call print_inline
        db CR, LF, "    ", 0
        call print_drive
        call print_inline
        db " Drive Characteristics", 0
        ld hl,(parameters + DPB_DSM)
        inc hl
        push hl
        ld a,(parameters + DPB_BSH)
        call shift_left
        call .line
        db "128 Byte Record Capacity", 0
        pop hl
        call blocks_to_k
        call .line
        db "Kilobyte Drive  Capacity", 0
        ld hl,(parameters + DPB_DRM)
        inc hl
        call .line
        db "32  Byte Directory Entries", 0
        ld hl,(parameters + DPB_CKS)
        add hl,hl
        add hl,hl
        call .line
        db "Checked  Directory Entries", 0
        ld hl,(parameters + DPB_EXM)
        ld h,0
        inc hl
        ld a,EXTENT_SHIFT
        call shift_left
        call .line
        db "Records/ Extent", 0
        ld hl,(parameters + DPB_BLM)
        ld h,0
        inc hl
        call .line
        db "Records/ Block", 0
        ld hl,(parameters + DPB_SPT)
        call .line
        db "Sectors/ Track", 0
        ld hl,(parameters + DPB_OFF)
        call .line
        db "Reserved Tracks", 0
        jp print_newline

; Prints a number and the text that follows the call.  In: HL = number.
.line:  call print_newline
        ld a,5
        call print_decimal_padded
        call print_inline
        db ": ", 0
        jp print_inline
