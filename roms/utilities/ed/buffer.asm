; The text, with a gap at the character pointer: one part from `text_start` to `gap_start`, the other from `gap_end` to
; `text_end`. A position is an address in either part. A line ends with its line feed.

clear_buffer:
        ld hl,text_start - 1
        ld (hl),LF
        inc hl
        ld (gap_start),hl
        ld hl,(BDOS_POINTER)
        ld l,0
        dec hl
        ld (gap_end),hl
        ld (text_end),hl
        ld hl,1
        ld (line_number),hl
        ret

; Out: HL = the bytes free, Z if none.  Changes: DE.
free_space:
        ld hl,(gap_end)
        ld de,(gap_start)
        or a
        sbc hl,de
        ret

; Out: HL = the buffer's size.  Changes: DE.
buffer_size:
        ld hl,(text_end)
        ld de,-text_start
        add hl,de
        ret

; Out: carry if more than half of the buffer is in use.  Keeps BC.
is_half_full:
        call buffer_size
        srl h
        rr l
        push hl
        call free_space
        pop de
        sbc hl,de
        ret

; Out: HL = `gap_end`, BC = the bytes after the pointer, Z if none.
text_after:
        ld hl,(text_end)
        ld bc,(gap_end)
        or a
        sbc hl,bc
        push bc
        ld b,h
        ld c,l
        pop hl
        ret

; Out: HL = `gap_start`, BC = the bytes before the pointer, Z if none.
text_before:
        ld hl,(gap_start)
        push hl
        ld bc,text_start
        or a
        sbc hl,bc
        ld b,h
        ld c,l
        pop hl
        ret

; In: DE = count.  Out: HL = the position after that many lines from the pointer, or the text's end.
lines_ahead:
        call text_after
.next:  ld a,d
        or e
        ret z
        ld a,b
        or c
        ret z
        ld a,LF
        cpir
        dec de
        jr .next

; In: DE = count.  Out: HL = the start of the line that many before the pointer's, or the text's start.
lines_back:
        call text_before
        dec hl
        inc bc
.next:  ld a,LF
        cpdr
        jp po,.found
        ld a,d
        or e
        dec de
        jr nz,.next
.found: inc hl
        inc hl
        ret

; In: HL = position.  Out: carry if it lies before the gap; HL = the start and BC = the length of the text between it and
; the pointer; Z if there is none.
span_to:
        ld de,(gap_end)
        or a
        sbc hl,de
        jr c,.before
        ld b,h
        ld c,l
        ex de,hl
        ret
.before:
        add hl,de
        ex de,hl
        ld hl,(gap_start)
        or a
        sbc hl,de
        ld b,h
        ld c,l
        ex de,hl
        scf
        ret

; In: HL = text, BC = its length, not 0.  Out: DE = its line feeds.  Keeps BC and HL.
count_lines:
        push bc
        push hl
        ld de,0
        ld a,LF
.next:  cpir
        jr nz,.done
        inc de
        jp pe,.next
.done:  pop hl
        pop bc
        ret

; In: HL = position.  Moves the pointer there.
move_to:
        call span_to
        ret z
        jr c,.back
        call count_lines
        call add_lines
        ld de,(gap_start)
        ldir
        ld (gap_start),de
        ld (gap_end),hl
        ret
.back:  call leave_span
        add hl,bc
        dec hl
        ld de,(gap_end)
        dec de
        lddr
        inc de
        ld (gap_end),de
        ret

; In: HL = position.  Removes the text between it and the pointer.
delete_to:
        call span_to
        ret z
        jr c,leave_span
        add hl,bc
        ld (gap_end),hl
        ret

; Takes the last bytes off the text before the pointer.  In: HL = their start, BC = their count.  Keeps BC and HL.
leave_span:
        ld (gap_start),hl
        call count_lines
        xor a
        sub e
        ld e,a
        sbc a,a
        sub d
        ld d,a
; In: DE = lines.  Keeps BC and HL.
add_lines:
        push hl
        ld hl,(line_number)
        add hl,de
        ld (line_number),hl
        pop hl
        ret

; Puts a character before the pointer.  In: A = character.  Changes: A.
insert_character:
        push de
        push hl
        ld (last_character),a
        call free_space
        jp z,buffer_full
        ld (de),a
        inc de
        ld (gap_start),de
        ld de,1
        cp LF
        call z,add_lines
        pop hl
        pop de
        ret

gap_start:
        dw 0
gap_end:
        dw 0
text_end:
        dw 0
line_number:                            ; of the pointer, counted through the file
        dw 0
