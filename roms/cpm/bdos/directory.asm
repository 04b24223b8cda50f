; Walking through the directory, one record at a time in the BIOS's buffer.

ENTRIES_PER_RECORD = RECORD_SIZE / ENTRY_SIZE
NO_ENTRY = $ffff

; Out: carry.  Keeps the other registers but HL.
rewind_directory:
        ld hl,NO_ENTRY
        ld (entry_number),hl
        scf
        ret

; The buffer is trusted only within one call, since the disk may be changed between two.  Changes A only.
forget_directory_record:
        ld a,hi(NO_ENTRY)
        ld (buffered_record + 1),a
        ret

; Out: HL = the next entry, or carry at the end of the directory.
next_entry:
        ld hl,(entry_number)
        inc hl
        ld a,l
        and ENTRIES_PER_RECORD - 1
        jr z,go_to_entry
        ld (entry_number),hl
        ld hl,(entry)
        ld de,ENTRY_SIZE
        add hl,de
        ld (entry),hl
        ret

; In: HL = an entry's number.  Out: HL = the entry, or carry if the directory has none such.
go_to_entry:
        ex de,hl
        ld hl,(last_entry)
        or a
        sbc hl,de
        jr c,rewind_directory
        ex de,hl
        ld (entry_number),hl
        call divide_by_4
        call load_directory_record
        call directory_code
        rrca
        rrca
        rrca
        assert ENTRY_SIZE == 256 / 8
        ld e,a
        ld d,0
        ld hl,(directory_buffer)
        add hl,de
        ld (entry),hl
        ret

; Out: A = the current entry's place in its record, which is what most file calls return; no carry.
directory_code:
        ld a,(entry_number)
        and ENTRIES_PER_RECORD - 1
        ret

; Out: carry if the current entry lies before used_entries.  Keeps BC, HL.
is_within_used_entries:
        ex de,hl
        push bc
        ld hl,(entry_number)
        ld bc,(used_entries)
        or a
        sbc hl,bc
        pop bc
        ex de,hl
        ret

note_used_entry:
        call is_within_used_entries
        ret c
        ld hl,(entry_number)
        inc hl
        ld (used_entries),hl
        ret

; A record that is not as it was at log-in makes the disk read-only.  In: HL = record.
load_directory_record:
        ex de,hl
        ld hl,(buffered_record)
        or a
        sbc hl,de
        ret z
        ld (buffered_record),de
        call aim_at_directory_buffer
        ld hl,(buffered_record)
        ld a,h
        or l
        call z,BIOS + BIOS_HOME         ; so that the BIOS, too, reads the disk anew
        ld hl,(buffered_record)
        call read_record
        call restore_dma
        ld a,(logging_in)
        or a
        jr nz,store_checksum
        call work_out_checksum
        ret nc
        cp (hl)
        ret z
        call is_within_used_entries
        ret nc
        jp protect_disk

; Writes the record of the current entry.
save_entry:
        call aim_at_directory_buffer
        ld hl,(buffered_record)
        ld c,WRITE_DIRECTORY
        call write_record
        call restore_dma
store_checksum:
        call work_out_checksum
        ret nc
        ld (hl),a
        ret

; Out: carry if the buffered record is a checked one; then A = its checksum and HL = where that is kept.
work_out_checksum:
        ld hl,(buffered_record)
        ld de,(checked_records)
        or a
        sbc hl,de
        ret nc
        ld hl,(directory_buffer)
        ld b,RECORD_SIZE / 8
        xor a
        macro add_two_bytes
        add a,(hl)
        inc hl
        add a,(hl)
        inc hl
        endm
.sum:   add_two_bytes
        add_two_bytes
        add_two_bytes
        add_two_bytes
        djnz .sum
        ld hl,(checksums)
        ld de,(buffered_record)
        add hl,de
        scf
        ret

entry_number:
        dw NO_ENTRY
entry:  dw 0
buffered_record:
        dw NO_ENTRY
