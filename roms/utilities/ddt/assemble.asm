; The A command: instructions typed one to a line, until an empty one or a dot.

assemble_command:
        ld a,1
        call require_arguments
.line:  ld (list_address),hl
        call print_newline
        call print_address_field
        call read_input
        ret z
        ld a,(input_buffer + 2)
        cp '.'
        ret z
        push hl
        call assemble_line
        pop de
        jr c,.fault
        ld hl,code
        ld a,(code_length)
        ld c,a
        ld b,0
        ldir
        ex de,hl
        jr .line
.fault: call print_error
        ex de,hl
        jr .line

; Out: `code` and `code_length`; carry if the line is no instruction.
assemble_line:
        ld hl,mnemonics
        ld bc,MNEMONIC_COUNT << 8 | MNEMONIC_SIZE
        call read_name
        ret c
        push hl
        pop ix
        call form_of
        ld a,(ix+MNEMONIC_OPCODE)
        ld (code),a
        ld a,1
        ld (code_length),a
        ld a,(iy+FORM_FIRST)
        call assemble_operand
        ld a,(iy+FORM_SECOND)
        call nc,assemble_operand
        ret

; In: A = kind, IY = form.  Out: carry at a fault.
assemble_operand:
        or a
        ret z
        cp SOURCE_OPERAND
        jr c,.number
        cp RESTART_OPERAND
        jr z,.number
        push af
        ld hl,register_names
        ld bc,8 << 8 | MNEMONIC_LENGTH
        jr c,.name
        ld b,4
        ld hl,pair_names
        cp PAIR_OPERAND
        jr z,.name
        ld hl,stack_pair_names
.name:  call read_name
        pop bc
        ret c
; In: A = the field's value, B = kind.
.field: ld c,a
        ld a,b
        cp SOURCE_OPERAND
        ld a,c
        jr z,.merge
        add a,a
        add a,a
        add a,a
        ld c,a
        ld a,b
        cp PAIR_OPERAND
        jr c,.merge
        sla c
.merge: ld a,(iy+FORM_BITS)
        cpl
        and c
        add a,$ff
        ret c
        ld hl,code
        ld a,c
        or (hl)
        ld (hl),a
        ret
.number:
        ld c,a
        call skip_input_blanks
        call read_number
        ret c
        ld a,b
        cp 1
        ret c
        ld (code + 1),hl
        ld a,c
        cp WORD_OPERAND
        jr z,.sized
        ld a,h
        add a,$ff
        ret c
        ld a,c
        cp BYTE_OPERAND
        jr z,.sized
        ld b,c
        ld a,l
        cp 8
        jr c,.field
        scf
        ret
.sized: inc a                           ; these two kinds are the operand's length
        ld (code_length),a
        ret

; Keeps BC, DE and HL.
skip_input_blanks:
        push hl
        ld hl,(input_position)
        call skip_blanks
        ld (input_position),hl
        pop hl
        ret

; Reads a word and finds it in a table of padded names.
; In: HL = table, B = entries, C = the size of each.  Out: HL = the entry, A = its number; carry if there is none.
read_name:
        call skip_input_blanks
        push bc
        call read_word
        pop bc
        ret c
        xor a
.entry: push af
        push bc
        push hl
        ld de,word
        ld b,MNEMONIC_LENGTH
.letter:
        ld a,(de)
        cp (hl)
        jr nz,.compared
        inc de
        inc hl
        djnz .letter
.compared:
        pop hl
        pop bc
        jr z,.found
        ld a,c
        call add_a_to_hl
        pop af
        inc a
        djnz .entry
        scf
        ret
.found: pop af
        or a
        ret

; Reads up to a blank or comma into `word`.  Out: carry if it is too long.  Keeps HL.
read_word:
        ld de,word
        ld b,MNEMONIC_LENGTH + 1
.next:  call next_character
        jr z,.pad
        cp ','
        jr z,.pad
        cp ' '
        jr z,.pad
        ld (de),a
        inc de
        djnz .next
        scf
        ret
.pad:   ld a,' '
        ld (de),a
        inc de
        djnz .pad
        ret

word:   ds MNEMONIC_LENGTH + 1
code:   ds 3
code_length:
        db 0
