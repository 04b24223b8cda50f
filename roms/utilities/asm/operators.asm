; The operators, on unsigned words. Each takes HL (and DE, its right operand), gives HL, and keeps BC and IX.

; An operator's code is its priority in the high four bits and its place in `operations` in the low four.
PRIORITY_BITS = $f0
OPERATOR_NEGATE = $40
OPERATOR_NOT = $31
FIRST_BINARY_OPERATION = 2
OPERATOR_MULTIPLY = $52
OPERATOR_DIVIDE = $53
OPERATOR_MOD = $54
OPERATOR_SHL = $55
OPERATOR_SHR = $56
OPERATOR_ADD = $47
OPERATOR_SUBTRACT = $48
OPERATOR_AND = $29
OPERATOR_OR = $1a
OPERATOR_XOR = $1b
LOWEST_PRIORITY = $10
OPERATOR_OPEN = $0c
OPERATOR_CLOSE = $0d

MAX_SHIFT = 16

operations:
        dw negate, invert, multiply, divide, modulo, shift_left, shift_right
        dw add_words, subtract_words, and_words, or_words, xor_words

negate: dec hl
invert: ld de,$ffff
xor_words:
        ld a,h
        xor d
        ld h,a
        ld a,l
        xor e
        ld l,a
        ret

and_words:
        ld a,h
        and d
        ld h,a
        ld a,l
        and e
        ld l,a
        ret

or_words:
        ld a,h
        or d
        ld h,a
        ld a,l
        or e
        ld l,a
        ret

add_words:
        add hl,de
        ret

subtract_words:
        or a
        sbc hl,de
        ret

multiply:
        push bc
        ld b,h
        ld c,l
        ld hl,0
.bit:   srl d
        rr e
        jr nc,.double
        add hl,bc
.double:
        sla c
        rl b
        ld a,d
        or e
        jr nz,.bit
        pop bc
        ret

; Also gives DE = the remainder. A divisor of 0 gives 65535 and leaves the whole dividend over.
divide: call modulo
        ex de,hl
        ret

; Also gives DE = the quotient.
modulo: push bc
        ld a,h
        ld c,l                          ; the dividend leaves AC as the quotient enters it
        ld hl,0
        ld b,16
.bit:   sla c
        rla
        adc hl,hl                       ; cannot overflow: HL holds at most the bits that have left AC
        sbc hl,de
        inc c
        jr nc,.next
        add hl,de
        dec c
.next:  djnz .bit
        ld d,a
        ld e,c
        pop bc
        ret

shift_left:
        call check_shift
.next:  dec e
        ret m
        add hl,hl
        jr .next

shift_right:
        call check_shift
.next:  dec e
        ret m
        srl h
        rr l
        jr .next

; In: DE = count of a shift.  Changes: A.
check_shift:
        ld a,d
        or a
        jp nz,expression_error
        ld a,MAX_SHIFT
        cp e
        ret nc
        jp expression_error
