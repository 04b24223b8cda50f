; Writing to a device, or to a temporary file that replaces the destination once it is whole.

; In: HL = FCB.  Keeps: HL.
name_destination:
        ld ix,destination_file
        jp set_file_name

; Out: IX = the destination file.  Keeps: BC, DE.
select_destination:
        ld ix,destination_file
        ld hl,destination_place
        jp go_to_place

create_destination:
        call start_layout
        call share_memory
        call select_destination
        call choose_temporary_type
        call begin_replacement
        jp c,no_directory_space
        ld a,1
        ld (destination_is_open),a
        ret

; The temporary file is NAME.$$$, unless the command itself may mean a file of that type.
; Out: A = the type's last character.
choose_temporary_type:
        ld a,(destination_file + FCB_TYPE + 2)
        and $7f
        cp '$'
        jr z,.other
        ld hl,command
.next:  ld a,(hl)
        inc hl
        or a
        jr z,.usual
        cp '.'
        jr nz,.next
        ld a,(hl)
        cp '$'
        jr nz,.next
.other: ld a,'#'
        ret
.usual: ld a,'$'
        ret

; In: C = character.
write_character:
        ld a,(destination_is_open)
        or a
        jr z,.device
        ld hl,(destination_next)
        ld (hl),c
        inc hl
        ld (destination_next),hl
        ld a,(destination_end_page)
        cp h
        ret nz
        jr flush_destination
.device:
        ld ix,(destination_device)
        jp call_device_output

; Writes the buffer's whole records, and moves the rest to its start.
flush_destination:
        ld hl,(destination_next)
        ld de,(destination_file + FILE_BUFFER)
        or a
        sbc hl,de
        ld b,h
        ld c,l
        ex de,hl
        push bc
        call write_whole_records
        pop bc
        ld de,(destination_file + FILE_BUFFER)
        ld b,0
        res 7,c
        inc c
        dec c
        jr z,.done
        ldir
.done:  ld (destination_next),de
        ret

; In: HL = data, BC = its length, below 32K.  Out: HL = the end of the last whole record.
write_whole_records:
        sla c
        rl b
        ret z
        push hl
        call select_destination
        pop hl
        ld a,(verifying)
        or a
        jr z,.write
        ld a,F_SET_RANDOM_RECORD
        call file_call
        push bc
        push hl
        call .write
        pop de
        pop bc
        jr verify_records
.write: ld c,F_WRITE
        call transfer_records
        ret nc
        jp disk_write_error

; Reads back through a copy of the FCB, so that the writing position stays.
; In: DE = what was written from the FCB's random record on, B = records.  Out: HL = the end of it.
verify_records:
        push bc
        push de
        ld hl,destination_file
        ld de,verify_file
        ld bc,FCB_SIZE
        ldir
        ld de,DEFAULT_DMA
        ld a,F_SET_DMA
        call system_call
        pop hl
        pop bc
.record:
        ld de,verify_file
        ld a,F_READ_RANDOM
        call system_call
        or a
        jp nz,verify_error
        ld de,DEFAULT_DMA
.byte:  ld a,(de)
        cp (hl)
        jp nz,verify_error
        inc hl
        inc e                           ; the record ends with page zero
        jr nz,.byte
        ld de,(verify_file + FCB_RANDOM)
        inc de
        ld (verify_file + FCB_RANDOM),de
        djnz .record
        ret

; Fills the last record and puts the file in place.
finish_destination:
        ld a,(destination_next)
        and RECORD_SIZE - 1
        jr z,.whole
        call put_end_of_file
        jr finish_destination
.whole: call flush_destination
; The new file keeps the attributes of the one that it replaces, but for read-only.
replace_destination:
        call select_destination
        ld a,F_CLOSE
        call file_call
        jp c,cannot_close
        call swap_types
        call open_file
        jr c,.rename
        call erase_old_file
        jr nz,.rename
        call swap_types
        jr discard_destination
.rename:
        call swap_types
        xor a
        ld (destination_is_open),a
        jp rename_to_final_type

; In: IX = the open old file.  Out: Z if the user wants to keep it.
erase_old_file:
        bit 7,(ix+FCB_READ_ONLY)
        jr z,.erase
        ld a,(overwriting)
        or a
        call z,ask_to_overwrite
        ret z
        res 7,(ix+FCB_READ_ONLY)
        ld a,F_SET_ATTRIBUTES
        call file_call
.erase: call delete_file
        or $ff
        ret

; Out: Z for no.  Keeps: IX.
ask_to_overwrite:
        call print_inline
        db CR, LF, "DESTINATION IS R/O, DELETE (Y/N)?", 0
        call read_key
        push af
        call print_newline
        pop af
        cp 'Y'
        jr nz,.no
        or a
        ret
.no:    call print_inline
        db "**NOT DELETED**", CR, LF, 0
        call report_failure
        xor a
        ret

; Erases the temporary file, if there is one.
discard_destination:
        ld hl,destination_is_open
        ld a,(hl)
        or a
        ret z
        ld (hl),0
        call select_destination
        jp abandon_replacement
