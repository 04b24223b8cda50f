; Expressions, with one stack of values and one of the operators that wait for them.

MAX_VALUES = 8
MAX_OPERATORS = 10

; Evaluates the expression after the current token.  Out: as `evaluate`.
evaluate_next:
        call next_token
; Evaluates from the current token up to a comma or the statement's end.
; Out: HL = the value; NZ and HL = 0 if the line has any error so far.
evaluate:
        xor a
        ld (value_count),a
        ld (operator_count),a
        ld (after_operand),a
        ld a,(token)
        ld hl,(token_value)
.next:  cp TOKEN_COMMA
        jr nc,.end
        call take_token
        call next_token
        jr .next
.end:   ld c,LOWEST_PRIORITY
        call apply_operators
        call nz,expression_error
        ld a,(value_count)
        dec a
        call nz,expression_error
        ld hl,(values)
        call line_has_error
        ret z
        ld hl,0
        ret

; In: A = kind of token, HL = its value.
take_token:
        cp TOKEN_NUMBER + 1
        jr c,take_operand
        cp TOKEN_OPERATOR
        jr z,take_operator
        jp nc,expression_error
        cp TOKEN_SYMBOL
        jr c,.string
        jr z,.symbol
        ld hl,(location)
        jr take_operand
.symbol:
        push hl
        pop ix
        call symbol_value
        call z,undefined_error
        jr take_operand
.string:
        ld hl,(token_text)              ; the first character is the low byte
        ld a,(token_length)
        cp 2
        jr z,take_operand
        ld h,0
        dec a
        call nz,expression_error
; In: HL = value.
take_operand:
        ld de,after_operand
        ld a,(de)
        or a
        jp nz,expression_error
        inc a
        ld (de),a
; In: HL = value.  Changes: A, DE, HL.
push_value:
        ex de,hl
        ld hl,value_count
        ld a,(hl)
        cp MAX_VALUES
        jp nc,expression_error
        inc (hl)
        call value_slot
        ld (hl),e
        inc hl
        ld (hl),d
        ret

; Out: DE = the last value.  Changes: A, HL.
pop_value:
        ld hl,value_count
        ld a,(hl)
        or a
        jp z,expression_error
        dec (hl)
        dec a
        call value_slot
        ld e,(hl)
        inc hl
        ld d,(hl)
        ret

; In: A = index.  Out: HL = the place in `values`.
value_slot:
        ld hl,values
        add a,a
        jp add_a_to_hl

; In: L = operator.
take_operator:
        ld c,l
        ld hl,after_operand
        ld a,(hl)
        or a
        ld a,c
        jr z,.prefix
        cp OPERATOR_CLOSE
        jr z,.close
        cp OPERATOR_OPEN
        jp z,expression_error
        cp OPERATOR_NOT
        jp z,expression_error
        dec (hl)
        jr .wait
.close: ld c,LOWEST_PRIORITY
        call apply_operators
        jp z,expression_error
        ld hl,operator_count
        dec (hl)
        ret
.prefix:
        cp OPERATOR_ADD
        ret z
        cp OPERATOR_OPEN
        jr z,.push
        cp OPERATOR_NOT
        jr z,.wait
        cp OPERATOR_SUBTRACT
        jp nz,expression_error
        ld c,OPERATOR_NEGATE
.wait:  call apply_operators
.push:  ld hl,operator_count
        ld a,(hl)
        cp MAX_OPERATORS
        jp nc,expression_error
        inc (hl)
        ld hl,operators
        call add_a_to_hl
        ld (hl),c
        ret

; Applies the waiting operators that bind at least as tightly as C.  Out: Z if none is left.  Keeps C.
apply_operators:
        ld a,(operator_count)
        or a
        ret z
        ld hl,operators - 1
        call add_a_to_hl
        ld a,c
        and PRIORITY_BITS
        dec a
        cp (hl)
        jr c,.apply
        or $ff
        ret
.apply: ld a,(hl)
        and ~PRIORITY_BITS
        ld hl,operator_count
        dec (hl)
        call apply_operation
        call push_value
        jr apply_operators

; In: A = place in `operations`.  Out: HL = its result on the last values.  Keeps C.
apply_operation:
        ld b,a
        add a,a
        ld hl,operations
        call add_a_to_hl
        ld e,(hl)
        inc hl
        ld d,(hl)
        push de                         ; the RET goes there
        call pop_value
        push de
        ld a,b
        cp FIRST_BINARY_OPERATION
        call nc,pop_value
        pop hl
        ex de,hl
        ret

after_operand:
        db 0
value_count:
        db 0
operator_count:
        db 0
values: ds 2 * MAX_VALUES
operators:
        ds MAX_OPERATORS
