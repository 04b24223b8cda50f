; The program on its way to the disk. Its last two records stay in a window, so addresses may step back that far.
; A byte's place in the window is the low byte of its address.

create_program:
        ld hl,window
.clear: ld (hl),0
        inc l
        jr nz,.clear
        ld ix,program_file
        ld hl,program_buffer
        ld a,BUFFER_RECORDS
        call name_file_with_type
        db "COM"
        ld a,'$'
        call begin_replacement
        ret nc
        jp no_directory_space

; In: HL = the record's address.  Changes: A, DE.
begin_record:
        ld (record_address),hl
        ld (next_address),hl
        ld de,(byte_count)
        ld a,d
        or e
        ret nz
        ld (first_address),hl
        ret

; In: A = the byte for `next_address`.
store_byte:
        push af
.place: ld hl,(next_address)
        ld de,(window_address)
        or a
        sbc hl,de
        jp c,inverted_address
        inc h
        dec h
        jr z,.store
        call write_window_record
        jr .place
.store: pop af
        ld hl,(byte_count)
        inc hl
        ld (byte_count),hl
        ld de,(next_address)
        ld l,e
        ld h,hi(window)
        ld (hl),a
        ld hl,(last_address)
        or a
        sbc hl,de
        jr nc,.step
        ld (last_address),de
.step:  inc de
        ld (next_address),de
        ret

; Moves the window on by a record.  Out: carry if that takes it past the last address there is.
write_window_record:
        ld ix,program_file
        ld de,(window_address)
        ld l,e
        ld h,hi(window)
        ld b,RECORD_SIZE
.next:  ld a,(hl)
        ld (hl),0
        inc l
        call write_byte
        jp c,disk_write_error
        djnz .next
        ld hl,RECORD_SIZE
        add hl,de
        ld (window_address),hl
        ret

finish_program:
        ld hl,(byte_count)
        ld a,h
        or l
        jp z,disk_read_error
.next:  call write_window_record
        jr c,.close
        ex de,hl
        ld hl,(last_address)
        sbc hl,de
        jr nc,.next
.close: call finish_replacement
        ret nc
        jp disk_write_error

window_address:
        dw TPA
record_address:
        dw TPA
next_address:
        dw TPA
first_address:
        dw 0
last_address:
        dw 0
byte_count:
        dw 0
