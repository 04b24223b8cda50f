; Directory searches. They overwrite the record at DEFAULT_DMA, where the command tail lies, and any other file
; operation between two of them loses the search's place.

        include "system-call.asm"

; In: DE = FCB, wildcards allowed.  Out: HL = the first matching directory entry, or carry if there is none.
find_first:
        push de
        ld de,DEFAULT_DMA
        ld a,F_SET_DMA
        call system_call
        pop de
        ld a,F_SEARCH_FIRST
        jr find_next.search

; Out: HL = the next matching directory entry, or carry if there is none.
find_next:
        ld a,F_SEARCH_NEXT
.search:
        call system_call
        cp 4
        ccf
        ret c
        rrca                            ; times 32, the size of an entry
        rrca
        rrca
        add a,DEFAULT_DMA
        ld l,a
        ld h,0
        ret
