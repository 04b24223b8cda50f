; MOVCPM [SIZE|*] [*]: makes a system for SIZE K of memory. It starts it at once or, given a second argument, leaves
; it in memory for SYSGEN or SAVE. SIZE is 20 to 48, 52 or 60.

        include "../../include/high-memory.asm"
        include "../common/system-image.asm"

SMALLEST_SIZE = 20
LARGEST_LOW_SIZE = 48
SMALLEST_CCP_PAGE = $34
PAGES_PER_K = 4
LARGEST_LOW_BDOS_PAGE = $ac

        org TPA
        ld sp,TPA
        ld a,(size)
        or a
        jp nz,saved_copy
        call read_size
        ld (size),a
        call print_inline
        db CR, LF, "CONSTRUCTING ", 0
        call print_size
        call print_inline
        db "k CP/M vers 2.2", 0
        call construct
        ld a,(SECOND_FCB + FCB_NAME)
        cp ' '
        jr z,start_system
        call print_inline
        db CR, LF, "READY FOR ", $22, "SYSGEN", $22, " OR", CR, LF, $22, "SAVE 37 CPM", 0
        assert (SYSTEM_IMAGE + IMAGE_SIZE - TPA) / $100 == 37
        call print_size
        call print_inline
        db ".COM", $22, 0
        jp exit_success

; Does from memory what BOOT80 does from the disk, and leaves the rest to it.
start_system:
        call print_newline
        call ccp_page
        ld d,a
        ld e,0
        ld hl,IMAGE_CCP
        ld bc,SYSTEM_SIZE
        ldir
        ld hl,SYSTEM_IMAGE + BOOT80_START_BIOS
        ld de,BOOT80_START_BIOS
        ld c,SECTOR_SIZE - BOOT80_START_BIOS
        ldir
        jp BOOT80_START_BIOS

; Out: A = the size in K.
read_size:
        ld hl,DEFAULT_FCB + FCB_NAME
        ld a,(hl)
        cp '?'
        jr z,.largest
        cp ' '
        jr z,.largest
        call parse_decimal
        ld a,(hl)
        xor ' '
        or d
        jr nz,.invalid
        ld a,e
        cp GATED_SYSTEM_K
        ret z
        cp HIGH_SYSTEM_K
        ret z
        cp SMALLEST_SIZE
        jr c,.invalid
        cp LARGEST_LOW_SIZE + 1
        ret c
.invalid:
        call print_inline
        db CR, LF, "INVALID MEMORY SIZE", 0
        jp exit_failure
; 48K, unless the running system is larger.
.largest:
        ld a,(BDOS_POINTER + 1)
        cp hi(GATE_BIOS)
        ld b,a
        ld a,HIGH_SYSTEM_K
        ret nc
        ld a,LARGEST_LOW_BDOS_PAGE
        cp b
        ld a,LARGEST_LOW_SIZE
        ret nc
        ld a,GATED_SYSTEM_K
        ret

; The stored system lies lower than its image must, and overlaps it.
construct:
        ld hl,system_end - 1
        ld de,SYSTEM_IMAGE + (system_end - system_bytes) - 1
        ld bc,system_end - system_bytes
        lddr
        ld hl,SYSTEM_IMAGE
        ld bc,IMAGE_SIZE
        ld de,SYSTEM_IMAGE + IMAGE_SIZE
        call ccp_page
        jp relocate

; Out: A. A 52K system lies where one of 60K does, and gets a mark here.
ccp_page:
        ld a,(size)
        cp GATED_SYSTEM_K
        jr nz,.in_place
        ld a,1
        ld (IMAGE_CCP + CCP_SIZE + BDOS_SIZE + BIOS_GATED),a
        ld a,HIGH_SYSTEM_K
.in_place:
        add a,a
        add a,a
        assert PAGES_PER_K == 4
        add a,SMALLEST_CCP_PAGE - SMALLEST_SIZE * PAGES_PER_K
        ret

print_size:
        ld hl,(size)
        jp print_decimal

; What SAVE stores begins with this program, whose system is by then used up.
saved_copy:
        call print_inline
        db CR, LF, "THIS IS A SYSTEM FOR SYSGEN", 0
        jp exit_failure

size:   dw 0

        include "../common/exit.asm"
        include "../common/parse-decimal.asm"
        include "../common/print-decimal.asm"
        include "../common/relocate.asm"

system_bytes = $ + 2
        relocatable "../../cpm/boot80/main.asm", "../../cpm/ccp/main.asm", "../../cpm/bdos/main.asm", "../../cpm/bios80/main.asm"
system_end:
