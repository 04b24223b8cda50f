; The allocation vector: one bit for each block, highest bit first, set if the block is used.

MAP_SIZE = ENTRY_SIZE - FCB_BLOCKS

; Frees every block but the directory's.
clear_allocation:
        ld hl,(last_block)
        call divide_by_8
        ld b,h
        ld c,l
        ld hl,(allocation_vector)
        push hl
        ld (hl),0
        ld d,h
        ld e,l
        inc de
        ld a,b
        or c
        jr z,.directory
        ldir
.directory:
        pop hl
        ld de,(directory_blocks)
        ld (hl),e
        inc hl
        ld (hl),d
        ret

; Changes HL only.
divide_by_8:
        srl h
        rr l
; Changes HL only.
divide_by_4:
        srl h
        rr l
        srl h
        rr l
        ret

; In: DE = block.  Out: carry if the disk has no such block; else HL = its byte of the vector, A = its bit.
; Keeps BC, DE.
locate_block:
        ld hl,(last_block)
        or a
        sbc hl,de
        ret c
        push de
        ld a,e
        and 7
        ld hl,.bits
        ld e,a
        ld d,0
        add hl,de
        ld a,(hl)
        pop hl
        push hl
        call divide_by_8
        ld de,(allocation_vector)
        add hl,de
        pop de
        ret
.bits:  db $80, $40, $20, $10, $08, $04, $02, $01

; Marks the blocks of the current directory entry as free.
release_entry_blocks:
        ld c,0
        jr mark_entry_blocks
claim_entry_blocks:
        ld c,$ff
; In: C = the bits' new value.
mark_entry_blocks:
        ld hl,(entry)
        ld de,FCB_BLOCKS
        add hl,de
        ld b,MAP_SIZE
.next:  ld e,(hl)
        inc hl
        ld a,(last_block + 1)
        or a
        jr z,.whole
        ld a,(hl)
        inc hl
        dec b
.whole: ld d,a
        or e
        call nz,mark_block
        djnz .next
        ret

; In: DE = block, C = $ff for used or 0 for free.  Keeps BC, DE, HL.
mark_block:
        push hl
        call locate_block
        jr c,.done
        push bc
        ld b,a
        ld a,(hl)
        xor c
        and b
        xor (hl)
        ld (hl),a
        pop bc
.done:  pop hl
        ret

; Takes the free block nearest to a file's last one; of two, the lower.
; In: DE = that block, or 0.  Out: DE = the new block, or carry if the disk is full.
allocate_block:
        ld a,d
        or e
        call z,skip_full_bytes
        ld b,d                          ; BC goes down while DE goes up
        ld c,e
.widen: ld a,b
        or c
        jr z,.upwards
        dec bc
        push de
        ld d,b
        ld e,c
        call .is_free
        pop hl
        jr z,.take
        ex de,hl
.upwards:
        inc de
        call .is_free
        jr z,.take
        jr nc,.widen
        ld a,b
        or c
        jr nz,.widen
        scf
        ret
.take:  ld c,$ff
        call mark_block
        or a
        ret
; Out: Z if block DE is free, carry if it is past the end.
.is_free:
        call locate_block
        ret c
        and (hl)
        ret

; Out: DE = a block up to which all are used, and near the first that is not.
skip_full_bytes:
        ld hl,(last_block)
        call divide_by_8
        ld b,h
        ld c,l
        ld hl,(allocation_vector)
        ld de,0
        ld a,b
        or c
        ret z
        ld a,$ff
.next:  cpi
        jr nz,.found
        ex de,hl
        push de
        ld de,8
        add hl,de                       ; keeps P/V
        pop de
        ex de,hl
        jp pe,.next
.found: ld a,d
        or e
        ret z
        dec de
        ret
