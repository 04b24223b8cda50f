; Choosing a routine by number.

; Jumps to entry A of a table of addresses, with BC and DE unchanged.  In: HL = table, A = 0 to 127.
jump_through_table:
        add a,a
        call add_a_to_hl
        ld a,(hl)
        inc hl
        ld h,(hl)
        ld l,a
        jp (hl)

; Out: HL = HL + A.
add_a_to_hl:
        add a,l
        ld l,a
        ret nc
        inc h
        ret
