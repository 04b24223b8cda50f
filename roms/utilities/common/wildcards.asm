; Names with wildcards.

        include "../../include/cpm.asm"

; In: DE = FCB.  Out: Z if its name or type holds a `?`.
has_wildcard:
        push bc
        ex de,hl
        push hl
        inc hl
        ld bc,NAME_LENGTH + TYPE_LENGTH
        ld a,'?'
        cpir
        pop hl
        ex de,hl
        pop bc
        ret
