; Statements and their labels. A statement ends at `!` or with its line.

; Runs to an END or to the end of the file.
assemble_statements:
        xor a
        ld (source_ended),a
.next:  call assemble_statement
        call define_label
        ld hl,(next_address)
        ld (location),hl
        ld a,(source_ended)
        or a
        jp nz,finish_listing_line
        ld a,(token)
        cp TOKEN_SEPARATOR
        call c,syntax_error
.skip:  cp TOKEN_FILE_END
        ret z
        cp TOKEN_SEPARATOR
        jr nc,.next
        call next_token
        jr .skip

; Stops at the first token that is not part of the statement. A number before the operation is a line number.
assemble_statement:
        call next_token
.look:  cp FORM_COUNT
        jp c,assemble_instruction
        cp TOKEN_DIRECTIVE
        jp z,assemble_directive
        cp TOKEN_NUMBER
        jr z,assemble_statement
        cp TOKEN_SYMBOL
        ret nz
        push hl
        call take_label
        call nz,label_error
        pop hl
        ld (label),hl
        call next_token
        cp TOKEN_COLON
        jr nz,.look
        jr assemble_statement

; Out: IX = the statement's label, which is now dealt with; Z if there is none.  Changes: A, HL.
take_label:
        ld hl,(label)
        ld a,h
        or l
        ret z
        push hl
        pop ix
        ld hl,0
        ld (label),hl
        ret

; Gives the statement's label, if it has one, the current location.
define_label:
        call take_label
        ret z
        ld de,(location)
; The first pass sets the symbol; the last checks that it comes out the same.
; In: IX = entry, DE = value.  Out: NZ after a phase error.  Keeps DE.
define_symbol:
        call is_last_pass
        jr nz,.check
        call symbol_value
        call nz,label_error
        jp set_symbol
.check: call symbol_value
        jr z,.differs
        or a
        sbc hl,de
        ret z
.differs:
        or $ff
        jp phase_error

; In: HL = the address of what follows.  Changes nothing.
set_location:
        ld (location),hl
        ld (next_address),hl
        ret

; In: HL = word of the program.
emit_word:
        push hl
        ld a,l
        call emit_byte
        pop af
; In: A = byte of the program.
emit_byte:
        ld c,a
        ld hl,(next_address)
        inc hl
        ld (next_address),hl
        call is_last_pass
        ret z
        dec hl
        push bc
        call write_hex_data
        pop bc
        jp list_byte

location:                               ; the value of `$`: where the instruction or the item of data begins
        dw 0
next_address:
        dw 0
label:  dw 0
source_ended:
        db 0
