; The parts of an Intel HEX record, from a buffered file.

        include "parse-hex.asm"
        include "read-file.asm"

; Passes the colon that begins the next record.  In: IX = file.  Out: C = 0, the sum so far; carry at the file's end.
find_hex_record:
        call read_byte
        cp END_OF_FILE
        scf
        ret z
        xor ':'
        jr nz,find_hex_record
        ld c,a
        ret

; In: IX = file, C = sum.  Out: HL = the word, high byte first, C = sum; carry at a bad digit.
read_hex_word:
        call read_hex_byte
        ld h,a
        call nc,read_hex_byte
        ld l,a
        ret

; In: IX = file, C = sum.  Out: A = the byte, C = sum; carry at a bad digit.
read_hex_byte:
        push de
        call .digit
        jr c,.done
        add a,a
        add a,a
        add a,a
        add a,a
        ld e,a
        call .digit
        jr c,.done
        or e
        ld e,a
        add a,c
        ld c,a
        ld a,e
        or a
.done:  pop de
        ret
.digit: call read_byte
        jp hex_digit_value
