; Instructions and their operands. A register is an expression like any other: B is 0, and A is 7.

REGISTER_COUNT = 8
ODD_REGISTER = %00001000                ; once moved to TARGET_BITS

; In: A = form, L = opcode.
assemble_instruction:
        ld c,l
        push af
        push bc
        call next_token
        pop bc
        pop af
        ld hl,.forms
        jp jump_through_table
; Each takes C = opcode.
.forms: dw emit_opcode, with_byte, with_word, with_source, with_target, with_target, with_target_and_source
        dw with_target_and_byte, with_pair, with_pair_and_word, with_stack_pair, with_pointer_pair

with_byte:
        call emit_opcode
byte_operand:
        call evaluate
        ld a,h
        or a
        call nz,value_error
        ld a,l
        jp emit_byte

with_word:
        call emit_opcode
word_operand:
        call evaluate
        jp emit_word

with_target_and_byte:
        call with_target
        call pass_comma
        jr byte_operand

with_pair_and_word:
        call with_pair
        call pass_comma
        jr word_operand

with_target_and_source:
        call target_operand
        or c
        push af
        call pass_comma
        pop af
        ld c,a
with_source:
        call register_operand
        jr emit_with_field

with_target:
        call target_operand
        jr emit_with_field

with_stack_pair:
        call target_operand
        cp TARGET_BITS                  ; A may stand for PSW
        jr z,with_pair.even
        jr with_pair.check

with_pointer_pair:
        call target_operand
        ld b,a
        and TARGET_BITS & ~POINTER_PAIR_BITS
        call nz,register_error
        ld a,b
        and POINTER_PAIR_BITS
        jr emit_with_field

with_pair:
        call target_operand
.check: ld b,a
        and ODD_REGISTER
        call nz,register_error
        ld a,b
.even:  and PAIR_BITS
; In: C = opcode, A = bits to set in it.
emit_with_field:
        or c
        ld c,a
; In: C = opcode.
emit_opcode:
        ld a,c
        jp emit_byte

; In and out: C = opcode.  Out: A = the register's number in TARGET_BITS.
target_operand:
        call register_operand
        add a,a
        add a,a
        add a,a
        ret

; In and out: C = opcode.  Out: A = the register's number.
register_operand:
        push bc
        call evaluate
        pop bc
        ld a,l
        and ~(REGISTER_COUNT - 1)
        or h
        ld a,l
        ret z
        ld c,BAD_REGISTER_FILLER
        and REGISTER_COUNT - 1
        jp value_error

; Steps over the comma, or over whatever stands in its place. If that is the line's end, the next line is taken for
; the operand, and marked.
pass_comma:
        ld a,(token)
        cp TOKEN_COMMA
        call nz,comma_error
        push af
        call next_token
        pop af
        cp TOKEN_LINE_END
        ret nz
        jp expression_error
