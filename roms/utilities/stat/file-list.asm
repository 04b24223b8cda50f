; The files that match DEFAULT_FCB, with totals over their directory entries. For showing they are sorted by name.

; An item begins like an FCB.
ITEM_RECORDS = FCB_EX
ITEM_BLOCKS = ITEM_RECORDS + 2
ITEM_EXTENTS = ITEM_BLOCKS + 2
ITEM_SIZE = ITEM_EXTENTS + 2

list_files:
        call read_parameters
        ld a,'?'
        ld (DEFAULT_FCB + FCB_EX),a
        ld (DEFAULT_FCB + FCB_S2),a
        ld de,DEFAULT_FCB
        call find_first
        jp c,file_not_found
.next:  push hl
        call find_item
        pop iy
        call count_entry
        call find_next
        jr nc,.next
        ret

; Searches from the end, which is where a sorted directory's next file belongs.
; In: HL = directory entry.  Out: IX = its file's item, made if need be.
find_item:
        ld ix,(list_end)
.back:  push ix
        ex (sp),hl
        ld de,-file_list - 1
        add hl,de
        pop hl
        jr nc,.first
        ld de,-ITEM_SIZE
        add ix,de
        call compare_names
        ret z
        jr c,.back
        ld a,(keeps_order)
        or a
        jr nz,.back
        ld de,ITEM_SIZE
        add ix,de
        jr insert_item
.first: ld a,(keeps_order)
        or a
        jr z,insert_item
        ld ix,(list_end)
; In: IX = where, HL = directory entry.
insert_item:
        push hl
        call top_below_ccp
        ld a,h
        dec a
        ld hl,(list_end)
        cp h
        jp z,too_many_files
        push hl
        push ix
        pop de
        or a
        sbc hl,de
        ld b,h
        ld c,l
        ld hl,(list_end)
        ld de,ITEM_SIZE
        add hl,de
        ld (list_end),hl
        pop de
        ex de,hl
        dec hl
        dec de
        ld a,b
        or c
        jr z,.fill
        lddr
.fill:  pop hl
        push ix
        pop de
        ld c,ITEM_RECORDS
        ldir
        xor a
        ld (ix+FCB_DRIVE),a
        ld b,ITEM_SIZE - ITEM_RECORDS
.clear: ld (de),a
        inc de
        djnz .clear
        ret

; In: HL = directory entry, IX = item.  Out: Z if the names are the same, carry if the entry's comes first.  Keeps HL.
compare_names:
        push hl
        push ix
        pop de
        ld b,NAME_LENGTH + TYPE_LENGTH
.next:  inc hl
        inc de
        ld a,(de)
        and $7f
        ld c,a
        ld a,(hl)
        and $7f
        cp c
        jr nz,.done
        djnz .next
.done:  pop hl
        ret

; In: IX = item, IY = directory entry.
count_entry:
        ld a,(parameters + DPB_EXM)
        and (iy+FCB_EX)
        ld b,a
        inc b
.extent:
        ld a,1
        ld e,ITEM_EXTENTS
        call add_to_item
        ld a,RECORD_SIZE                ; an extent has as many records as a record has bytes
        dec b
        jr nz,.records
        ld a,(iy+FCB_RC)
.records:
        ld e,ITEM_RECORDS
        call add_to_item
        inc b
        djnz .extent

        ld b,ENTRY_SIZE - FCB_BLOCKS
.block: ld a,(parameters + DPB_DSM + 1)
        or a
        jr z,.narrow
        ld a,(iy+FCB_BLOCKS)
        inc iy
        dec b
.narrow:
        or (iy+FCB_BLOCKS)
        inc iy
        ld a,1
        ld e,ITEM_BLOCKS
        call nz,add_to_item
        djnz .block
        ret

; In: IX = item, E = offset of a word in it, A = amount.  Keeps BC.
add_to_item:
        push ix
        pop hl
        ld d,0
        add hl,de
        add a,(hl)
        ld (hl),a
        ret nc
        inc hl
        inc (hl)
        ret

keeps_order:
        db 0
list_end:
        dw file_list
