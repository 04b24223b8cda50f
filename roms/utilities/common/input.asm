; Keys and lines from the console.

        include "system-call.asm"
        include "characters.asm"

; Waits for a key and echoes it.  Out: A = the key in upper case.
read_key:
        ld a,F_CONSOLE_INPUT
        call system_call
        jp to_upper

; Takes a waiting key, if there is one.  Out: NZ if there was.
poll_key:
        ld a,F_CONSOLE_STATUS
        call system_call
        or a
        ret z
        call read_key
        or $ff
        ret

; Reads a line with the BDOS's editing, which echoes CR but no LF at the end.
; In: HL = a buffer of A + 3 bytes, A = the most characters to take.
; Out: HL = the zero-terminated text (buffer + 2), A = its length, Z if it is empty.
read_line:
        push de
        ld (hl),a
        ld d,h
        ld e,l
        ld a,F_READ_LINE
        call system_call
        inc hl
        ld e,(hl)
        inc hl
        ld d,0
        ex de,hl
        ld a,l
        add hl,de
        ld (hl),0
        ex de,hl
        pop de
        or a
        ret
