; Random access, by the record number at the end of the FCB.

; Results
CANNOT_CLOSE = 3
NO_EXTENT = 4
DIRECTORY_FULL = 5
PAST_LARGEST_FILE = 6

LOST_MODULE = $c0               ; an S2 that no record has, so that the next access looks its extent up

f_read_random:
        call file_function
        xor a
        call seek_random
        ret c
        jp read_current_record

f_write_zero_fill:
        call file_function
        ld a,WRITING | ZERO_FILLING
        jr write_random

f_write_random:
        call file_function
        ld a,WRITING
; In: A = kind of access.
write_random:
        call seek_random
        ret c
        jp write_current_record

; Sets EX, S2 and CR from the record number.  In: A = kind of access.  Out: carry and A = result on failure.
seek_random:
        ld (access),a
        ld a,(ix+FCB_RANDOM+2)
        or a
        ld a,PAST_LARGEST_FILE
        jr nz,.failed
        ld l,(ix+FCB_RANDOM)
        ld h,(ix+FCB_RANDOM+1)
        ld a,l
        and RECORDS_PER_EXTENT - 1
        ld (ix+FCB_CR),a
        ld a,h
        rrca
        rrca
        rrca
        rrca
        and MODULE_MASK
        ld b,a
        add hl,hl
        ld a,h
        and EX_MASK
        ld c,a
; B = S2, C = EX.
        cp (ix+FCB_EX)
        jr nz,.other_extent
        ld a,(ix+FCB_S2)
        xor b
        and $7f
        ret z
.other_extent:
        push bc
        call close_extent
        pop bc
        ld a,CANNOT_CLOSE
        jr c,.lost
        ld (ix+FCB_EX),c
        ld (ix+FCB_S2),b
        call enter_extent
        ret nc
        ld a,(access)
        and WRITING
        ld a,NO_EXTENT
        jr z,.lost
        ld a,DIRECTORY_FULL
.lost:  ld (ix+FCB_S2),LOST_MODULE
.failed:
        set UNCHANGED_BIT,(ix+FCB_S2)
        scf
        ret

f_set_random_record:
        push ix
        push de
        pop ix
        ex de,hl
        ld c,(ix+FCB_CR)
        call record_number
        call store_record_number
        ex (sp),ix
        pop de
        jp return_zero

f_file_size:
        call file_function
        xor a
        ld h,a
        ld l,a
        call store_record_number
        call find_first_name
.entry: ld a,NOT_FOUND
        ret c
        push hl
        ld de,FCB_RC
        add hl,de
        ld c,(hl)
        pop hl
        call record_number
        ld b,a
        ld a,l
        sub (ix+FCB_RANDOM)
        ld a,h
        sbc a,(ix+FCB_RANDOM+1)
        ld a,b
        sbc a,(ix+FCB_RANDOM+2)
        ld a,b
        call nc,store_record_number
        call find_next
        jr .entry

; In: HL = FCB or entry, C = a record of its extent.  Out: A and HL = that record's number in the file.
record_number:
        ld de,FCB_EX
        add hl,de
        ld a,(hl)
        and EX_MASK
        ld e,a
        inc hl
        inc hl
        ld l,(hl)
        ld b,5
.modules:                       ; of 32 extents
        add hl,hl
        djnz .modules
        add hl,de
        ld b,7
.extents:                       ; of 128 records; the last carry is bit 16
        add hl,hl
        djnz .extents
        ld a,b
        rla
        add hl,bc
        adc a,b
        ret

; In: A and HL = record number.
store_record_number:
        ld (ix+FCB_RANDOM),l
        ld (ix+FCB_RANDOM+1),h
        ld (ix+FCB_RANDOM+2),a
        ret
