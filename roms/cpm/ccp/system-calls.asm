; The BDOS calls that several commands make.

; Out: A = user.
get_user:
        ld a,$ff
; In: A = user.
set_user:
        ld e,a
        ld c,F_USER
        jp BDOS

use_default_dma:
        ld de,DEFAULT_DMA
; In: DE = address.
set_dma:
        ld c,F_SET_DMA
        jp BDOS

; Out: Z if there is no such file.
open_file:
        ld c,F_OPEN
; Calls a function that looks for the file in `fcb`.  In: C = function.  Out: Z if it failed.
directory_call:
        xor a
        ld (fcb + FCB_CR),a
        ld de,fcb
        call BDOS
        inc a
        ret

; Out: Z if there is no such file; else A = 1 + its entry's place in the record at DEFAULT_DMA.
search_first:
        call use_default_dma
        ld c,F_SEARCH_FIRST
        jr directory_call

; In: DE = address.  Out: NZ at the end of the file.
read_record:
        call set_dma
        ld c,F_READ
; In: C = function.  Out: NZ on failure.
record_call:
        ld de,fcb
        call BDOS
        or a
        ret
