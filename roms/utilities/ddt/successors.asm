; Where an instruction can lead, for tracing. This knows the Z80's instructions too.

RETURN_OPCODE = $c9
CALL_OPCODE = $cd
JUMP_HL_OPCODE = $e9
BITS_PREFIX = $cb
EXTENDED_PREFIX = $ed
INDEX_PREFIX = $dd                      ; with IY_BIT clear
IY_BIT = 5
CONDITION_MASK = %11000111
RETURN_IF = $c0
JUMP_IF = $c2
CALL_IF = $c4
RESTART = $c7
DJNZ_OPCODE = $10
RELATIVE_JUMP_OPCODE = $18
EXTENDED_WORD_TRANSFER = $43            ; under CONDITION_MASK
EXTENDED_RETURN = $45
MEMORY_REGISTER = 6

; Sets a breakpoint after the instruction at the program's PC, and one where it may jump.
break_at_successors:
        ld hl,(saved_pc)
        ld c,(hl)
        push hl
        call pass_instruction
        ld a,c
        cp JUMP_OPCODE
        jr z,.target
        cp RETURN_OPCODE
        jr z,.target
        push bc
        call add_breakpoint
        pop bc
.target:
        pop hl
        call jump_target
        ret nz
        ld de,(saved_pc)
        sbc hl,de
        add hl,de
        jr nz,.elsewhere
        ld a,c                          ; a breakpoint on the instruction itself suits only a loop without end
        cp JUMP_OPCODE
        jr z,.elsewhere
        cp RELATIVE_JUMP_OPCODE
        ret nz
.elsewhere:
        ld a,h
        cp hi(real_bdos)
        jp c,add_breakpoint
; The system runs at full speed: a jump to it comes back by the stack, a call to the next instruction.
        ld a,c
        cp JUMP_OPCODE
        jr z,.by_stack
        cp JUMP_HL_OPCODE
        ret nz
.by_stack:
        ld a,(breakpoints_end)
        cp lo(breakpoints)
        call nz,remove_breakpoints
        ld a,(saved_pc + 1)
        ld hl,saved_pc
        or (hl)
        ret z                           ; a warm boot does not come back
        call top_of_stack
        jp add_breakpoint

; In: HL = instruction, C = its first byte.  Out: Z and HL = where it may jump; else NZ.  Keeps C.
jump_target:
        inc hl
        ld a,c
        cp JUMP_OPCODE
        jr z,word_at_hl
        cp CALL_OPCODE
        jr z,word_at_hl
        cp RETURN_OPCODE
        jr z,top_of_stack
        cp JUMP_HL_OPCODE
        ld de,saved_hl
        jr z,.register
        cp EXTENDED_PREFIX
        jr z,.extended
        res IY_BIT,a
        cp INDEX_PREFIX
        jr z,.indexed
        call is_relative_jump
        jr z,.relative
        ld a,c
        and CONDITION_MASK
        cp JUMP_IF
        jr z,word_at_hl
        cp CALL_IF
        jr z,word_at_hl
        cp RETURN_IF
        jr z,top_of_stack
        cp RESTART
        ret nz
        ld a,c
        and ~CONDITION_MASK
        ld l,a
        xor a
        ld h,a
        ret
.relative:
        ld a,(hl)
        inc hl
        ld e,a
        rla
        sbc a,a
        ld d,a
        add hl,de
        xor a
        ret
.extended:
        ld a,(hl)
        and CONDITION_MASK
        cp EXTENDED_RETURN
        ret nz
        jr top_of_stack
.indexed:
        ld a,(hl)
        cp JUMP_HL_OPCODE
        ret nz
        ld de,saved_ix
        bit IY_BIT,c
        jr z,.register
        ld de,saved_iy
.register:
        ex de,hl
        jr word_at_hl

top_of_stack:
        ld hl,(saved_sp)
; Out: HL = the word, Z and no carry.
word_at_hl:
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        xor a
        ret

; In: C = opcode.  Out: Z for DJNZ and JR.  Changes: A.
is_relative_jump:
        ld a,c
        cp DJNZ_OPCODE
        ret c
        and CONDITION_MASK
        ret

; In: HL = instruction.  Out: HL = the next.  Keeps C.
pass_instruction:
        push bc
        call .pass
        pop bc
        ret
.pass:  ld c,(hl)
        inc hl
        ld a,c
        cp BITS_PREFIX
        jr z,.one
        cp EXTENDED_PREFIX
        jr z,.extended
        res IY_BIT,a
        cp INDEX_PREFIX
        jr z,.indexed
        call is_relative_jump
        jr z,.one
        call decode_opcode
        ret nz
        ld a,(iy+FORM_FIRST)
        call .operand
        ld a,(iy+FORM_SECOND)
.operand:
        cp WORD_OPERAND + 1
        ret nc
        jp add_a_to_hl                  ; these kinds are the operand's length
.extended:
        ld a,(hl)
        and CONDITION_MASK
        cp EXTENDED_WORD_TRANSFER
        jr nz,.one
        inc hl
        inc hl
.one:   inc hl
        ret
.indexed:
        push hl
        call .pass
        ex (sp),hl
        ld c,(hl)
        pop hl
        call has_displacement
        jr z,.one
        ret

; In: C = the opcode after an index prefix.  Out: Z if it uses (IX+d).  Keeps HL.
has_displacement:
        ld a,c
        cp BITS_PREFIX
        ret z
        call decode_opcode
        ret nz
        ld b,(iy+FORM_BITS)
        ld a,b
        and c
        and SOURCE_BITS
        cp MEMORY_REGISTER
        ret z
        ld a,(iy+FORM_FIRST)
        cp TARGET_OPERAND
        ret nz
        ld a,c
        and TARGET_BITS
        cp MEMORY_REGISTER << 3
        ret
