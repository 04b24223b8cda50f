; Buffered reading.

        include "file.asm"

; Opens the file, or goes back to its start.  In: IX = file.  Out: carry if there is no such file.
open_file:
        xor a
        ld (ix+FILE_NEXT),a
        ld (ix+FILE_NEXT+1),a
        ld (ix+FILE_END),a
        ld (ix+FILE_END+1),a
        ld a,F_OPEN
        jp file_call_from_start

; In: IX = file.  Out: A = its next byte; after the last record, carry and A = END_OF_FILE, as often as asked.
read_byte:
        push hl
        ld a,(ix+FILE_NEXT)
        ld h,(ix+FILE_NEXT+1)
        ld l,a
        xor (ix+FILE_END)               ; also clears the carry
        jr z,.perhaps_empty
.take:  ld a,(hl)
        pop hl
        inc (ix+FILE_NEXT)
        ret nz
        inc (ix+FILE_NEXT+1)
        ret
.perhaps_empty:
        ld a,h
        xor (ix+FILE_END+1)
        jr nz,.take
        push bc
        call fill_buffer
        pop bc
        jr nc,.take
        pop hl
        ld a,END_OF_FILE
        ret

; Reads the next bufferful, for programs that go through it themselves.
; In: IX = file.  Out: HL = the buffer, BC = the bytes in it; carry if there are none.
fill_buffer:
        push de
        call rewind_buffer
        push hl
        ld b,(ix+FILE_RECORDS)
        ld c,F_READ
        call transfer_records
        ld (ix+FILE_END),l
        ld (ix+FILE_END+1),h
        pop de
        or a
        sbc hl,de
        ld b,h
        ld c,l
        ex de,hl
        pop de
        ret nz
        scf
        ret
