; A buffered file, which IX points to. A program reserves FILE_SIZE bytes and a buffer for each, puts the name into
; the FCB at its start, and calls `set_file_buffer` before it opens or creates the file.

        include "system-call.asm"

FILE_NEXT = FCB_SIZE                    ; word: the next byte to read or write
FILE_END = FILE_NEXT + 2                ; word: the end of what has been read, or of the room to write in
FILE_BUFFER = FILE_END + 2              ; word
FILE_RECORDS = FILE_BUFFER + 2          ; byte: the buffer's size in records
FILE_STOPPED = FILE_RECORDS + 1         ; byte: not zero once a read has met the end, or a write has failed
FILE_FINAL_TYPE = FILE_STOPPED + 1      ; 3 bytes, for replace-file.asm
FILE_SIZE = FILE_FINAL_TYPE + 3

; In: IX = file, HL = buffer, A = its size in records, 1 to 255.
set_file_buffer:
        ld (ix+FILE_BUFFER),l
        ld (ix+FILE_BUFFER+1),h
        ld (ix+FILE_RECORDS),a
        ret

; Copies a drive and a name.  In: IX = file, HL = FCB.
set_file_name:
        push bc
        push de
        push hl
        push ix
        pop de
        ld bc,FCB_EX
        ldir
        pop hl
        pop de
        pop bc
        ret

; Calls the BDOS on the file's first record.  In: IX = file, A = function.  Out: carry if it returned $FF.
file_call_from_start:
        ld (ix+FCB_EX),0
        ld (ix+FCB_S2),0
        ld (ix+FCB_CR),0
        ld (ix+FILE_STOPPED),0
; In: IX = file, A = BDOS function.  Out: carry if it returned $FF.
file_call:
        push de
        push ix
        pop de
        call system_call
        pop de
        add a,1
        ret

; Reads or writes records until one fails, and notes that in FILE_STOPPED.
; In: IX = file, HL = memory, B = records (not 0), C = BDOS function.
; Out: HL = the end of the records moved, carry if that is not all of them.  Changes: B, DE.
transfer_records:
        ld a,(ix+FILE_STOPPED)
        or a
        jr nz,.stopped
.next:  push hl
        push bc
        ex de,hl
        ld c,F_SET_DMA
        call BDOS
        pop bc
        push bc
        push ix
        pop de
        call BDOS
        pop bc
        pop hl
        or a
        jr nz,.stopped
        ld de,RECORD_SIZE
        add hl,de
        djnz .next
        ret
.stopped:
        ld (ix+FILE_STOPPED),a
        scf
        ret

; In: IX = file.  Out: HL = its buffer, which is now where the next byte lies.
rewind_buffer:
        ld l,(ix+FILE_BUFFER)
        ld h,(ix+FILE_BUFFER+1)
        ld (ix+FILE_NEXT),l
        ld (ix+FILE_NEXT+1),h
        ret
