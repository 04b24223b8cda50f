; Buffered writing. After a failed write nothing more reaches the disk and `close_file` fails too, so a program may
; test only that.

        include "file.asm"

; Creates the file, erasing any of its name.  In: IX = file.  Out: carry if the directory is full.
create_file:
        call delete_file
        push de
        push hl
        ld d,(ix+FILE_RECORDS)
        xor a
        srl d                           ; DE = records * 128
        rra
        ld e,a
        call rewind_buffer
        add hl,de
        ld (ix+FILE_END),l
        ld (ix+FILE_END+1),h
        pop hl
        pop de
        ld a,F_MAKE
        jp file_call_from_start

; In: IX = file.
delete_file:
        ld a,F_DELETE
        jp file_call_from_start

; In: IX = file, A = byte.  Out: carry if the buffer was due to be written and the disk is full.
write_byte:
        push hl
        ld l,(ix+FILE_NEXT)
        ld h,(ix+FILE_NEXT+1)
        ld (hl),a
        inc hl
        ld (ix+FILE_NEXT),l
        ld (ix+FILE_NEXT+1),h
        ld a,l
        pop hl
        xor (ix+FILE_END)               ; also clears the carry
        ret nz
        ld a,(ix+FILE_NEXT+1)
        xor (ix+FILE_END+1)
        ret nz
; Writes what the buffer holds, filling its last record with END_OF_FILE.
; In: IX = file.  Out: carry if the disk is full.
flush_buffer:
        push bc
        push de
        push hl
        ld e,(ix+FILE_NEXT)
        ld d,(ix+FILE_NEXT+1)
        call rewind_buffer
.pad:   ld a,e
        sub l
        and RECORD_SIZE - 1
        jr z,.count
        ld a,END_OF_FILE
        ld (de),a
        inc de
        jr .pad
.count: ex de,hl
        sbc hl,de
        add hl,hl                       ; H = bytes / 128
        ld b,h
        ex de,hl
        ld c,F_WRITE
        inc b
        dec b
        call nz,transfer_records
        pop hl
        pop de
        pop bc
        jr close_file.result

; In: IX = file.  Out: carry if any part of the file could not be written.
close_file:
        call flush_buffer
        ld a,F_CLOSE                 ; even after a failure, so that erasing the file frees all its blocks
        call file_call
        ret c
.result:
        ld a,(ix+FILE_STOPPED)
        add a,$ff
        ret
