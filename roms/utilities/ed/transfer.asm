; Lines from the file into the buffer, and from the buffer to the new file.

append_command:
        ld bc,(count)
        ld a,b
        or c
        jr z,append_half
        ld hl,append_lines
        jr at_buffer_end

; Fills half of the buffer, or adds one line if it is as full as that.
append_half:
        ld hl,.fill
        jr at_buffer_end
.fill:  call append_line
        ret c
        ret z
        call is_half_full
        jr nc,.fill
        or a
        ret

; Calls a routine with the pointer at the end, applies U to what it has added, and then puts the pointer back.
; In: HL = a routine that takes BC and gives carry if the buffer is full.
at_buffer_end:
        ld de,(gap_start)
        push de
        push hl
        push bc
        ld hl,(text_end)
        call move_to
        pop bc
        ld hl,(gap_start)
        ex (sp),hl
        call .call
        pop hl
        ex af,af'
        ld a,(upper_case_mode)
        or a
        call nz,capitalise
        pop hl
        call move_to
        ex af,af'
        ret nc
        jp buffer_full
.call:  jp (hl)

; In: HL = the start of a text that ends at the pointer.
capitalise:
        ld de,(gap_start)
        or a
        sbc hl,de
        ret z
        add hl,de
        ld a,(hl)
        call to_upper
        ld (hl),a
        inc hl
        jr capitalise

; In: BC = count.  Out: carry if the buffer is full.
append_lines:
        call append_line
        ret c
        ret z
        dec bc
        ld a,b
        or c
        jr nz,append_lines
        ret

; Out: carry if the buffer is full, else Z at the file's end.  Keeps BC.
append_line:
        ld a,(source_ended)
        or a
        jr z,.read
        xor a
        ret
.read:  push bc
        ld ix,source_file
        call free_space
        ld b,h
        ld c,l
        ex de,hl
        scf
        jr z,.done
.next:  call read_byte
        cp END_OF_FILE
        jr z,.ended
        ld (hl),a
        ld a,LF
        cpi
        jr z,.whole
        jp pe,.next
        scf
        jr .done
.ended: ld (source_ended),a
        jr .done
.whole: ld de,1
        call add_lines
        or 1
.done:  ld (gap_start),hl
        pop bc
        ret

write_buffer:
        ld hl,LARGEST_COUNT
        ld (lines_to_write),hl
        jr write_lines

; 0W writes until the buffer is half empty.
write_command:
        ld hl,(count)
        ld (lines_to_write),hl
; Writes from the buffer's start. The pointer stays with its text, if that stays.
write_lines:
        ld hl,(gap_end)
        push hl
        ld hl,text_start
        call move_to
.next:  call text_after
        jr z,.done
        ld hl,(lines_to_write)
        ld a,h
        or l
        jr z,.by_space
        call write_line
        ld hl,(lines_to_write)
        dec hl
        ld (lines_to_write),hl
        ld a,h
        or l
        jr nz,.next
        jr .done
.by_space:
        call is_half_full
        jr nc,.done
        call write_line
        jr .next
.done:  pop hl
        ld de,(gap_end)
        or a
        sbc hl,de
        ret c
        add hl,de
        jp move_to

; Writes and removes the line after the pointer.
write_line:
        ld de,1
        call add_lines
        call lines_ahead
        ld de,(gap_end)
        ld (gap_end),hl
        or a
        sbc hl,de
        ld b,h
        ld c,l
        ex de,hl
        ld ix,output_file
; In: IX = file, HL = text, BC = its length.
write_text:
        ld a,b
        or c
        ret z
.next:  ld a,(hl)
        call write_byte
        jp c,disk_full
        cpi
        jp pe,.next
        ret

; Writes the buffer and the rest of the file.
write_everything:
        ld ix,output_file
        call text_before
        ld hl,text_start
        call write_text
        call text_after
        call write_text
        ld a,(source_ended)
        or a
        ret nz
.next:  ld ix,source_file
        call read_byte
        cp END_OF_FILE
        ret z
        ld ix,output_file
        call write_byte
        jr nc,.next
        jp disk_full

source_ended:
        db 0
lines_to_write:
        dw 0
