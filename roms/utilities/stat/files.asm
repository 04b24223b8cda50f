; Showing files, and setting their attributes.

indicators:
        db "R/O R/W SYS DIR S   ", 0
INDICATOR_SIZE = 4                      ; the number of $S

run_on_files:
        ld hl,tail
        call skip_blanks
.pass:  inc hl
        ld a,(hl)
        cp ' ' + 1
        jr nc,.pass
        call skip_blanks
        jr z,show_files
        inc hl
        cp '$'
        ld de,indicators
        call z,match_word
        jp nz,invalid_indicator
        ld a,(hl)
        cp ' ' + 1
        jp nc,invalid_indicator
        ld a,c
        ld (indicator),a
        cp INDICATOR_SIZE
        jr z,show_files
        ld a,1
        ld (keeps_order),a
        call list_files
        ld hl,set_attribute
; In: HL = a routine that takes IX = item.
for_each_file:
        ld ix,file_list
.next:  push hl
        call .visit
        ld de,ITEM_SIZE
        add ix,de
        push ix
        pop de
        ld hl,(list_end)
        sbc hl,de
        pop hl
        jr nz,.next
        ret
.visit: push hl                         ; the RET goes there
        push ix
        pop hl
        ld de,DEFAULT_FCB
        ld bc,FCB_EX
        ldir
        xor a
        ld (de),a
        ld (DEFAULT_FCB + FCB_S2),a
        ld de,DEFAULT_FCB
        ret

show_files:
        call list_files
        call print_newline
        ld a,(indicator)
        cp INDICATOR_SIZE
        ld hl,.size_title
        call z,print_string
        call print_inline
        db " Recs  Bytes  Ext Acc", CR, LF, 0
        ld hl,show_file
        call for_each_file
        jp show_remaining
.size_title:
        db " Size ", 0

; In: IX = item, DE = an FCB with its name.
show_file:
        ld a,(indicator)
        cp INDICATOR_SIZE
        call z,print_virtual_size
        ld l,(ix+ITEM_RECORDS)
        ld h,(ix+ITEM_RECORDS+1)
        call print_column
        ld l,(ix+ITEM_BLOCKS)
        ld h,(ix+ITEM_BLOCKS+1)
        call blocks_to_k
        call print_space
        call print_column
        ld a,'k'
        call print_char
        ld l,(ix+ITEM_EXTENTS)
        ld h,(ix+ITEM_EXTENTS+1)
        call print_column
        call print_space
        ld a,(ix+FCB_READ_ONLY)
        rla
        call print_access
        call print_space
        call print_drive
        ld a,'('
        call .if_system
        call print_file_name
        ld a,')'
        call .if_system
        jp print_newline
.if_system:
        bit 7,(ix+FCB_SYSTEM)
        ret z
        jp print_char

; In: DE = DEFAULT_FCB.  Keeps DE.
print_virtual_size:
        ld a,F_FILE_SIZE
        call system_call
        ld a,(DEFAULT_FCB + FCB_RANDOM + 2)
        or a
        jr nz,.largest
        ld hl,(DEFAULT_FCB + FCB_RANDOM)
        call print_column
        jp print_space
.largest:
        call print_inline
        db "65536 ", 0
        ret

; In: HL = number.  Keeps DE.
print_column:
        ld a,5
        jp print_decimal_padded

; Bit 1 of the indicator's number chooses the attribute, and bit 0 clears it.  In: DE = DEFAULT_FCB.
set_attribute:
        ld a,(indicator)
        ld hl,DEFAULT_FCB + FCB_READ_ONLY
        bit 1,a
        jr z,.chosen
        inc hl
.chosen:
        set 7,(hl)
        rra
        jr nc,.store
        res 7,(hl)
.store: ld a,F_SET_ATTRIBUTES
        call system_call
        call print_newline
        call print_file_name
        call print_inline
        db " set to ", 0
        ld hl,indicators
        ld a,(indicator)
        jp print_word

indicator:
        db 0
