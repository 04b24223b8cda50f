; The L command: disassembly.

LIST_LINES = 11

list_command:
        ld hl,(list_address)
        ld a,2
        call read_arguments_after_default
        ld b,LIST_LINES
        cp 2
        jr z,.range
.count: push bc
        call list_address_field
        call list_instruction
        pop bc
        djnz .count
        ret
.range: call list_address_field
        call is_past
        ret c
        push de
        push hl
        call list_instruction
        pop de
        call is_past                    ; the address grows unless it has gone round
        pop de
        ret nc
        call poll_key
        jr z,.range
        ret

; In: HL = address.  Keeps BC, DE and HL.
list_address_field:
        call print_inline
        db CR, LF, "  ", 0
print_address_field:
        call print_hex_word
        call print_space
        jp print_space

; In: HL = address.  Out: HL = `list_address` = that of the next.
list_instruction:
        ld c,(hl)
        inc hl
        call decode_opcode
        jr nz,.unknown
        push ix
        pop de
        ld b,MNEMONIC_LENGTH
.letter:
        ld a,(de)
        call print_char
        inc de
        djnz .letter
        call print_space
        ld a,(iy+FORM_FIRST)
        call list_operand
        ld a,(iy+FORM_SECOND)
        or a
        jr z,.done
        ld a,','
        call print_char
        ld a,(iy+FORM_SECOND)
        call list_operand
        jr .done
.unknown:
        call print_inline
        db "??=  ", 0
        ld a,c
        call print_hex_byte
.done:  ld (list_address),hl
        ret

; In: A = kind, C = opcode, HL = the bytes after it, IY = form.  Out: HL = past the operand.  Keeps C.
list_operand:
        or a
        ret z
        ld b,a
        djnz .not_byte
        ld a,(hl)
        inc hl
        jp print_hex_byte
.not_byte:
        djnz .field
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        ex de,hl
        call print_hex_word
        ex de,hl
        ret
.field: ld de,register_names
        ld a,c
        and (iy+FORM_BITS)
        dec b
        jr z,.name
        rrca
        rrca
        rrca
        dec b
        jr z,.name
        dec b
        jp z,print_hex_byte
        rrca
        ld de,pair_names
        dec b
        jr z,.name
        ld de,stack_pair_names
.name:  and SOURCE_BITS
        add a,a
        add a,a
        ex de,hl
        call add_a_to_hl
.letter:
        ld a,(hl)
        cp ' '
        jr z,.done
        call print_char
        inc hl
        jr .letter
.done:  dec hl
        ld a,(hl)
        ex de,hl
        cp 'W'                          ; Commodore's DDT pads PSW like a mnemonic
        ret nz
        call print_space
        jp print_space

list_address:
        dw TPA
