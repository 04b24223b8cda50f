; DDT [FILE]: the debugger. This part only moves the rest to the top of memory, over the CCP.

        include "../../include/cpm.asm"
        include "layout.asm"

        org TPA
        ld sp,stack_top
        ld de,banner
        ld c,F_PRINT_STRING
        call BDOS
        ld a,(BDOS_POINTER + 1)
        sub RESIDENT_PAGES
        ld h,a
        ld l,START_OFFSET
        push hl
        ld hl,resident
        jp install_relocatable

banner: db "c64cpm DDT$"

        include "../common/relocate.asm"

        ds 16
stack_top:
resident:
        relocatable "resident.asm"
