; Finding the directory entries that match the FCB.

WILDCARD = '?'
EX_MASK = $1f

; How much of an entry a search compares
MATCH_ANY = 0
MATCH_NAME = 1                  ; user, name and type
MATCH_EXTENT = 2                ; those, EX and S2

f_search_first:
        ld a,(de)
        cp WILDCARD
        jr z,.every_entry
        call file_function
        ld a,(ix+FCB_EX)
        cp WILDCARD
        jr z,.search
        ld (ix+FCB_S2),0
.search:
        ld a,MATCH_EXTENT
        jr .first
.every_entry:
        call file_function
        ld (ix+FCB_DRIVE),WILDCARD
        ld a,MATCH_ANY
.first: call find_first
        jr hand_over_record

f_search_next:
        ld de,(search_fcb)
        call file_function
        call find_next
; In: carry if the search has failed.  Out: A = directory code.
hand_over_record:
        push af
        ld hl,(directory_buffer)
        ld de,(dma)
        ld bc,RECORD_SIZE
        ldir
        pop af
; In: carry if a search has failed.  Out: A = directory code, or NOT_FOUND.
search_result:
        jp nc,directory_code
        ld a,NOT_FOUND
        ret

; In: A = a MATCH_ constant.
begin_search:
        ld (search_kind),a
        ld (search_fcb),ix
        ret

find_first_name:
        ld a,MATCH_NAME
; In: A = a MATCH_ constant.  Out: HL = entry, or carry if there is none.
find_first:
        call begin_search
        call rewind_directory
; Out: HL = entry, or carry if there is no other.
find_next:
        call next_entry
        ret c
        call is_within_used_entries
        jp nc,rewind_directory
        call entry_matches
        jr nz,find_next
        ld hl,(entry)
        or a
        ret

; Finds the entry of an open FCB's extent. That is often the one found last, which spares a walk through the directory.
; Out: HL = entry, or carry if there is none.
find_extent:
        ld a,MATCH_EXTENT
        call begin_search
        ld hl,(likely_entry)
        call go_to_entry
        jr c,search_for_extent
        call entry_matches
        ld hl,(entry)
        ret z
; Out: HL = the first entry of the FCB's name and extent, or carry if there is none.
search_for_extent:
        ld a,MATCH_EXTENT
        call find_first
        ret c
        ld de,(entry_number)
        ld (likely_entry),de
        ret

; For when an entry gets a name: an earlier one may now match as well.  Changes HL only.
forget_likely_entry:
        ld hl,NO_ENTRY
        ld (likely_entry),hl
        ret

; Bit 7 of each byte is an attribute, and no part of the name.
; In: HL = entry.  Out: Z and no carry if it matches.
entry_matches:
        ld a,(search_kind)
        or a
        assert MATCH_ANY == 0
        ret z
        ld c,a
        ld a,(user)
        xor (hl)
        and $7f
        ret nz
        ld de,(search_fcb)
        ld b,NAME_LENGTH + TYPE_LENGTH
.name:  inc hl
        inc de
        ld a,(de)
        xor (hl)
        and $7f
        jr z,.same
        ld a,(de)
        cp WILDCARD
        ret nz
.same:  djnz .name
        dec c
        assert MATCH_NAME == 1
        ret z

        inc hl
        ld a,(ix+FCB_EX)
        cp WILDCARD
        jr z,.module
        xor (hl)
        ld b,a
        ld a,(extent_mask)              ; one entry holds all the extents that differ in these bits only
        cpl
        and b
        and EX_MASK
        ret nz
.module:
        inc hl
        inc hl
        ld a,(ix+FCB_S2)
        cp WILDCARD
        ret z
        xor (hl)
        and $7f
        ret

search_fcb:
        dw DEFAULT_FCB
search_kind:
        db MATCH_ANY
