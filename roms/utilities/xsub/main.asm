; XSUB: lets the programs of a SUBMIT job read their lines from the job too.

        include "../../include/cpm.asm"
        include "layout.asm"

        org TPA
        ld hl,stack_top
        call keep_ccp
        ld hl,(BDOS_POINTER)
        ld de,SIGNATURE_OFFSET - ENTRY_OFFSET
        add hl,de
        ld de,resident + 2 + SIGNATURE_OFFSET
        ld b,SIGNATURE_LENGTH
.compare:
        ld a,(de)
        cp (hl)
        jr nz,install
        inc de
        inc hl
        djnz .compare
        call print_inline
        db "Xsub Already Present", 0
        jp return_to_ccp

install:
        call top_below_ccp
        ld a,h
        sub RESIDENT_PAGES
        ld h,a
        push hl
        ld hl,resident
        call install_relocatable
        ld hl,return_to_ccp
        ex (sp),hl
        jp (hl)

resident:
        relocatable "resident.asm"

        include "../common/keep-ccp.asm"
        include "../common/print.asm"
        include "../common/relocate.asm"

        reserve 32
stack_top:
