; The source, a character at a time. Every line, the last too, ends in one CR, whether the file has CR LF, LF or CR.

rewind_source:
        ld ix,source_file
        call open_file
        ld a,LF
        ld (last_byte),a
        ld a,TOKEN_FILE_START
        ld (token),a
        ret

; Reads a line's first character.  Out: A = `next_char`.
start_source_line:
        ld a,(last_byte)
        cp END_OF_FILE
        jr z,.store
        ld b,a
        call read_source_byte
        cp LF
        jr nz,.begun
        ld a,b
        cp CR
        ld a,LF
        call z,read_source_byte
.begun: cp END_OF_FILE
        jr nz,advance.accept
.store: ld (next_char),a
        ret

; Moves on within the line, and copies the character to the listing.  Out: A = `next_char`.  Changes: IX.
advance:
        call read_source_byte
.accept:
        cp ' '
        jr c,.control
.text:  ld (next_char),a
        jp list_source_char
.control:
        cp CR
        jr z,.line_end
        cp LF
        jr z,.line_end
        cp END_OF_FILE
        jr nz,.text
.line_end:
        ld a,CR
        ld (next_char),a
        ret

; Out: A = `last_byte`.  Changes: IX.
read_source_byte:
        ld ix,source_file
        call read_byte
        ld (last_byte),a
        ret

next_char:                              ; the first that no token has taken
        db 0
last_byte:                              ; as the file has it
        db 0
