; Finding the BIOS itself, for its variables or for what lies below it.

        include "high-memory.asm"

; In: HL = an address in the jump table that page zero names.  Out: HL = the same in the BIOS's own.  Changes: A.
real_bios:
        ld a,h
        cp hi(GATE_BIOS)
        ret nz
        ld h,hi(HIGH_BIOS)
        ret
