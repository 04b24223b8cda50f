; The BDOS call that the other shared routines use.
;
; Include the shared files after the program's first instruction and before its `reserve` lines. Every routine in
; this folder may change AF, and keeps each other register that its comment does not name under "Out" or "Changes".

        include "../../include/cpm.asm"

; In: A = BDOS function, DE = its argument.  Out: A = its result.
system_call:
        push bc
        push de
        push hl
        ld c,a
        call BDOS
        pop hl
        pop de
        pop bc
        ret
