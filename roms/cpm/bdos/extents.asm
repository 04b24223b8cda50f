; Moving an extent between the directory and the FCB: open, close and make.

RECORDS_PER_EXTENT = 128
UNCHANGED_BIT = 7               ; of S2: the directory knows all that the FCB does
MODULE_MASK = $0f               ; of S2, which counts groups of 32 extents

f_open: call file_function
        ld (ix+FCB_S2),0
        call search_for_extent
        call nc,load_extent
        jp search_result

f_close:
        call file_function
; Out: A = directory code; NOT_FOUND and carry on failure.
close_extent:
        xor a
        bit UNCHANGED_BIT,(ix+FCB_S2)
        ret nz
        call is_read_only_disk
        ld a,0
        ret nz
        call find_extent
        jp c,search_result
        call merge_block_maps
        jr nz,.clash
        ld hl,(entry)
        ld de,FCB_EX
        add hl,de
        ld a,(ix+FCB_EX)
        cp (hl)
        jr c,.save                      ; the entry's count is that of a later extent
        ld (hl),a
        ld e,FCB_RC - FCB_EX
        add hl,de
        ld a,(ix+FCB_RC)
        ld (hl),a
.save:  call save_entry
        jp directory_code
.clash: call forget_directory_record
        ld a,NOT_FOUND
        scf
        ret

; Gives the FCB and the entry each other's blocks.  In: HL = entry.  Out: NZ if they name different ones.
merge_block_maps:
        ld bc,FCB_BLOCKS
        add hl,bc
        ex de,hl
        call fcb_field
        ld a,(last_block + 1)
        or a
        ld bc,MAP_SIZE << 8 | 1
        jr z,.slot
        ld bc,MAP_SIZE / 2 << 8 | 2
; B = slots left, C = bytes in each.
.slot:  call .fill_if_empty
        call .fill_if_empty
        push bc
.byte:  ld a,(de)
        cp (hl)
        jr nz,.compared
        inc de
        inc hl
        dec c
        jr nz,.byte
.compared:
        pop bc
        ret nz
        djnz .slot
        ret
; Copies the slot at HL to that at DE if that is empty, and swaps the two registers.
.fill_if_empty:
        ex de,hl
        ld a,(hl)
        bit 1,c
        jr z,.tested
        inc hl
        or (hl)
        dec hl
.tested:
        or a
        ret nz
        ld a,(de)
        ld (hl),a
        bit 1,c
        ret z
        inc de
        inc hl
        ld a,(de)
        ld (hl),a
        dec de
        dec hl
        ret

; Copies an entry to the FCB, which keeps its drive and EX.  In: HL = entry.  Out: no carry.
load_extent:
        ld a,(ix+FCB_EX)
        push ix
        pop de
        inc de
        inc hl
        ld bc,ENTRY_SIZE - 1
        ldir
        set UNCHANGED_BIT,(ix+FCB_S2)
        cp (ix+FCB_EX)
        ret z
        ld (ix+FCB_EX),a
        ld (ix+FCB_RC),0
        ret nc
        ld (ix+FCB_RC),RECORDS_PER_EXTENT       ; the entry's count is that of a later extent
        or a
        ret

f_make: call file_function
        ld (ix+FCB_S2),0
        call make_extent
        jp search_result

; Gives the FCB's extent an empty entry.  Out: carry if the directory is full.
make_extent:
        call require_writable_disk
        call forget_likely_entry
        call rewind_directory
.next:  call next_entry
        ret c
        ld a,(hl)
        cp ERASED
        jr nz,.next
        ld a,(user)
        ld (hl),a
        inc hl
        ex de,hl
        ld (ix+FCB_S1),0
        ld bc,FCB_RC
        call fcb_field
        ld b,ENTRY_SIZE - FCB_RC
.clear: ld (hl),0
        inc hl
        djnz .clear
        ld c,FCB_NAME
        call fcb_field
        ld c,ENTRY_SIZE - 1
        ldir
        call note_used_entry
        call save_entry
        set UNCHANGED_BIT,(ix+FCB_S2)
        or a
        ret

; Opens the extent that EX and S2 name, and makes it first if this is a write.  Out: carry on failure.
enter_extent:
        call find_extent
        jr nc,load_extent
        ld a,(access)
        and WRITING
        jr nz,make_extent
        scf
        ret

; Closes the FCB's extent and enters the one after it.  Out: carry on failure.
next_extent:
        call close_extent
        ret c
        ld a,(ix+FCB_EX)
        inc a
        and EX_MASK
        ld (ix+FCB_EX),a
        jr nz,.enter
        inc (ix+FCB_S2)
        ld a,(ix+FCB_S2)
        and MODULE_MASK
        scf
        jr z,.done
.enter: call enter_extent
.done:  set UNCHANGED_BIT,(ix+FCB_S2)
        ret
