; The 8080's instructions and registers by name.

MNEMONIC_LENGTH = 4
MNEMONIC_FORM = MNEMONIC_LENGTH
MNEMONIC_OPCODE = MNEMONIC_FORM + 1
MNEMONIC_SIZE = MNEMONIC_OPCODE + 1

        macro instruction name, form, opcode
..name: db name
        ds MNEMONIC_LENGTH - ($ - ..name), ' '
        db form, opcode
        endm

mnemonics:
        include "../common/instructions-8080.asm"
MNEMONIC_COUNT = ($ - mnemonics) / MNEMONIC_SIZE

; Kinds of operand
NO_OPERAND = 0
BYTE_OPERAND = 1
WORD_OPERAND = 2
SOURCE_OPERAND = 3
TARGET_OPERAND = 4
RESTART_OPERAND = 5
PAIR_OPERAND = 6
STACK_PAIR_OPERAND = 7

; For each form: the opcode's bits that its operands take, and the kinds of its two operands.
FORM_BITS = 0
FORM_FIRST = 1
FORM_SECOND = 2
forms:  db 0, NO_OPERAND, NO_OPERAND
        db 0, BYTE_OPERAND, NO_OPERAND
        db 0, WORD_OPERAND, NO_OPERAND
        db SOURCE_BITS, SOURCE_OPERAND, NO_OPERAND
        db TARGET_BITS, TARGET_OPERAND, NO_OPERAND
        db TARGET_BITS, RESTART_OPERAND, NO_OPERAND
        db TARGET_BITS | SOURCE_BITS, TARGET_OPERAND, SOURCE_OPERAND
        db TARGET_BITS, TARGET_OPERAND, BYTE_OPERAND
        db PAIR_BITS, PAIR_OPERAND, NO_OPERAND
        db PAIR_BITS, PAIR_OPERAND, WORD_OPERAND
        db PAIR_BITS, STACK_PAIR_OPERAND, NO_OPERAND
        db POINTER_PAIR_BITS, PAIR_OPERAND, NO_OPERAND

; Names of four characters, like the mnemonics.
register_names:
        db "B   C   D   E   H   L   M   A   "
pair_names:
        db "B   D   H   SP  "
stack_pair_names:
        db "B   D   H   PSW "

; In: IX = mnemonic.  Out: IY = its form.  Changes: A, DE.
form_of:
        ld a,(ix+MNEMONIC_FORM)
        ld e,a
        add a,a
        add a,e
        ld e,a
        ld d,0
        ld iy,forms
        add iy,de
        ret

; In: C = opcode.  Out: IX = its mnemonic and IY = its form, or NZ if the 8080 has none.  Keeps C and HL.
decode_opcode:
        ld ix,mnemonics
        ld b,MNEMONIC_COUNT
.next:  call form_of
        ld a,(iy+FORM_BITS)
        cpl
        and c
        cp (ix+MNEMONIC_OPCODE)
        ret z
        ld e,MNEMONIC_SIZE
        add ix,de
        djnz .next
        inc b
        ret
