; Reading and writing the record that the FCB's EX and CR name.

; Kinds of access. They are bits, and the first is also how far CR moves on.
SEQUENTIAL = 1
WRITING = 2
ZERO_FILLING = 4

; Results
NO_RECORD = 1
DISK_FULL = 2

f_read: call file_function
        ld a,SEQUENTIAL
        ld (access),a
; Out: A = result.
read_current_record:
        ld a,(ix+FCB_CR)
        cp (ix+FCB_RC)
        jr c,.in_extent
        cp RECORDS_PER_EXTENT
        jr nz,no_record
        call next_extent
        jr c,no_record
        xor a
.in_extent:
        ld (record_in_extent),a
        call look_up_block
        jr z,no_record
        call record_on_disk
        call read_record
; Out: A = 0.
move_on:
        ld a,(access)
        and SEQUENTIAL
        ld hl,record_in_extent
        add a,(hl)
        ld (ix+FCB_CR),a
        xor a
        ret

no_record:
        ld a,NO_RECORD
        ret

f_write:
        call file_function
        ld a,SEQUENTIAL | WRITING
        ld (access),a
; Out: A = result.
write_current_record:
        call require_writable_disk
        bit 7,(ix+FCB_READ_ONLY)
        jp nz,read_only_file
        ld a,(ix+FCB_CR)
        cp RECORDS_PER_EXTENT
        jr nc,no_record
        ld (record_in_extent),a
        call look_up_block
        ld c,WRITE_NORMAL
        jr nz,.write
        call add_block
        ld a,DISK_FULL
        ret c
        ld c,WRITE_NEW_BLOCK
.write: call record_on_disk
        call write_record
        res UNCHANGED_BIT,(ix+FCB_S2)
        ld a,(record_in_extent)
        cp (ix+FCB_RC)
        jr c,.counted
        inc a
        ld (ix+FCB_RC),a
.counted:
        call move_on
        bit 7,(ix+FCB_CR)
        assert RECORDS_PER_EXTENT == 1 << 7
        ret z
        call next_extent                ; if this fails, it is the next write that says so
        ld a,0
        ret c
        ld (ix+FCB_CR),a
        ret

; Out: HL = the place in the FCB's map for record_in_extent, B = that slot's number, DE = its block, Z if it has none.
look_up_block:
        ld a,(extent_mask)
        and (ix+FCB_EX)
        ld h,a
        ld a,(record_in_extent)
        add a,a
        ld l,a                          ; H counts extents, and each doubling halves its unit
        ld a,(block_shift)
        sub 7
        jr z,.slot_known
.halve: add hl,hl
        inc a
        jr nz,.halve
.slot_known:
        ld b,h
        ld a,(last_block + 1)
        or a
        ld a,h
        jr z,.offset_known
        add a,a
.offset_known:
        add a,FCB_BLOCKS
        ld e,a
        ld d,0
        push ix
        pop hl
        add hl,de
; In: HL = a slot of a map.  Out: DE = its block, Z if it has none.  Keeps BC, HL.
block_in_slot:
        ld e,(hl)
        ld a,(last_block + 1)
        or a
        jr z,.whole
        inc hl
        ld a,(hl)
        dec hl
.whole: ld d,a
        or e
        ret

; In: HL = an empty slot, B = its number, DE = 0.  Out: DE = the block now in it, or carry if the disk is full.
add_block:
        push hl
        inc b
        dec b
        jr z,.allocate
        dec hl
        ld a,(last_block + 1)
        or a
        jr z,.previous
        dec hl
.previous:
        call block_in_slot
.allocate:
        call allocate_block
        pop hl
        ret c
        ld (hl),e
        ld a,(last_block + 1)
        or a
        jr z,.stored
        inc hl
        ld (hl),d
.stored:
        ld a,(access)
        and ZERO_FILLING
        ret z
; In: DE = block.  Out: no carry.  Keeps DE.
fill_block_with_zeros:
        push de
        call forget_directory_record
        ld hl,(directory_buffer)
        ld b,RECORD_SIZE
.clear: ld (hl),0
        inc hl
        djnz .clear
        call first_record_of_block
        push hl
        call aim_at_directory_buffer
        pop hl
        ld c,WRITE_NEW_BLOCK
.next:  push hl
        call write_record
        pop hl
        inc hl
        ld c,WRITE_NORMAL
        ld a,(block_mask)
        and l
        jr nz,.next
        call restore_dma
        pop de
        or a
        ret

; In: DE = block.  Out: HL = the disk's number for record_in_extent.  Keeps C.
record_on_disk:
        call first_record_of_block
        ld a,(block_mask)
        ld b,a
        ld a,(record_in_extent)
        and b
        or l
        ld l,a
        ret

; In: DE = block.  Out: HL = record.  Keeps C.
first_record_of_block:
        ex de,hl
        ld a,(block_shift)
        ld b,a
.double:
        add hl,hl
        djnz .double
        ret

access: db 0
record_in_extent:
        db 0
