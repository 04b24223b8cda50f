; Ending a program without a warm boot. Such a program stays below `top_below_ccp`, and leaves the user number as
; it found it.

        include "exit.asm"

; Call this first of all. It notes the CCP's stack and moves to the program's own.
; In: HL = top of the program's stack.  Changes: DE, HL.
keep_ccp:
        pop de
        ld (ccp_stack),sp
        ld sp,hl
        ex de,hl
        jp (hl)

fail_to_ccp:
        call report_failure
return_to_ccp:
        ld de,DEFAULT_DMA
        ld a,F_SET_DMA
        call system_call
        ld sp,(ccp_stack)
        ret

; Counted from the BDOS entry, so that a resident program below the CCP is spared too.
; Out: HL = the first address that the program must leave alone.
top_below_ccp:
        ld a,(BDOS_POINTER + 1)
        sub hi(CCP_SIZE)
        ld h,a
        ld l,0
        ret

ccp_stack:
        dw 0
