; The calls that change every entry of a name.

NEW_NAME = 16                   ; where a rename's FCB holds it

f_delete:
        call file_function
        call require_writable_disk
        ld hl,.erase
        jr change_entries
.erase: call require_writable_entry
        ld (hl),ERASED
        jp release_entry_blocks

f_rename:
        call file_function
        call require_writable_disk
        ld a,(user)
        ld (ix+NEW_NAME),a
        ld hl,.rename
        jr change_entries
.rename:
        call require_writable_entry
        ld bc,NEW_NAME + FCB_NAME
        jr copy_name

f_set_attributes:
        call file_function
        ld hl,.set
        jr change_entries
.set:   ld bc,FCB_NAME
; In: HL = entry, BC = the name's offset in the FCB.
copy_name:
        inc hl
        ex de,hl
        call fcb_field
        ld c,NAME_LENGTH + TYPE_LENGTH
        ldir
        jp forget_likely_entry

; In: HL = a routine that changes the entry at HL.  Out: A = 0, or NOT_FOUND if no entry matches.
change_entries:
        ld (entry_changer),hl
        call find_first_name
        ld a,NOT_FOUND
        ret c
.change:
        call .call_changer
        call save_entry
        call find_next
        jr nc,.change
        xor a
        ret
.call_changer:
        ld de,(entry_changer)
        push de
        ret

; In: BC = offset.  Out: HL = that place in the FCB.  Keeps BC, DE.
fcb_field:
        push ix
        pop hl
        add hl,bc
        ret

entry_changer:
        dw 0
