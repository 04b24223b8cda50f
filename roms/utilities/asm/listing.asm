; The listing: an error letter, an address, the first five bytes of code, and the source line.

ADDRESS_COLUMN = 1
CODE_COLUMN = 6
SOURCE_COLUMN = 16
LISTING_WIDTH = 120

; The listing opens with two empty lines.
start_listing:
        call .empty_line
.empty_line:
        ld hl,.line_end
        ld b,2
        jr list_text
.line_end:
        db CR, LF

; Sends the line to the listing, and to the console too if it has an error.
finish_listing_line:
        call is_last_pass
        jr z,clear_listing_line
        ld a,(line_width)
        ld hl,listing_line
        ld b,a
        call add_a_to_hl
        ld (hl),CR
        inc hl
        ld (hl),LF
        inc b
        inc b
        ld hl,listing_line
        call line_has_error
        call nz,show_error
        call list_text
clear_listing_line:
        ld hl,listing_line
        ld b,SOURCE_COLUMN
.next:  ld (hl),' '
        inc hl
        djnz .next
        ld a,SOURCE_COLUMN
        ld (line_width),a
        ret

; In: HL = line, B = its length, A = its letter.  Keeps B and HL.
show_error:
        ld (error_listed),a
        ld a,(listing_letter)
        cp TO_CONSOLE
        ret z
        push bc
        push hl
        call print_text
        pop hl
        pop bc
        ret

; In: HL = text, B = its length.
list_text:
        call has_listing_file
        jr z,.no_file
.next:  ld a,(hl)
        inc hl
        call write_output
        djnz .next
        ret
.no_file:
        cp TO_NOWHERE
        ret z
; In: HL = text, B = its length.
print_text:
        ld a,(hl)
        inc hl
        call print_char
        djnz print_text
        ret

; In: A = character.  Changes nothing but the flags.
list_source_char:
        push hl
        push de
        ld e,a
        ld hl,line_width
        ld a,(hl)
        cp LISTING_WIDTH
        jr nc,.full
        inc (hl)
        add a,lo(listing_line)
        ld l,a
        adc a,hi(listing_line)
        sub l
        ld h,a
        ld (hl),e
.full:  ld a,e
        pop de
        pop hl
        ret

; In: HL = value.
list_equate:
        call list_address
        ld a,'='
        ld (listing_line + CODE_COLUMN),a
        ret

; Code that follows on the line is listed from its first column again.  In: HL = address.  Keeps C.
list_address:
        ex de,hl
        ld hl,listing_line + ADDRESS_COLUMN
        ld a,d
        call store_hex
        ld a,e
        call store_hex
        ld a,CODE_COLUMN
        ld (code_column),a
        ret

; In: C = byte of the program.
list_byte:
        ld hl,(location)
        ld a,(listing_line + ADDRESS_COLUMN)
        cp ' '
        call z,list_address
        ld hl,code_column
        ld a,(hl)
        cp SOURCE_COLUMN
        ret nc
        inc (hl)
        inc (hl)
        ld hl,listing_line
        call add_a_to_hl
        ld a,c
; In: A = byte, HL = place for two digits.  Out: HL = the place after them.  Changes: A.
store_hex:
        push af
        rrca
        rrca
        rrca
        rrca
        call .digit
        pop af
.digit: call hex_digit
        ld (hl),a
        inc hl
        ret

line_width:
        db 0
code_column:
        db 0
error_listed:
        db 0
