; MOVCPM [SIZE|*] [*]: makes a system for SIZE K of memory. It starts it at once or, given a second argument, leaves
; it in memory for SYSGEN or SAVE.

        include "../common/system-image.asm"

SMALLEST_SIZE = 20
LARGEST_SIZE = 48
SMALLEST_CCP_PAGE = $34
PAGES_PER_K = 4

        org TPA
        ld sp,stack_top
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

; Does what BOOT80 would, from memory.
start_system:
        call print_newline
        call ccp_page
        ld d,a
        ld e,0
        ld hl,IMAGE_CCP
        ld bc,SYSTEM_SIZE
        ldir
        ld hl,BIOS_CAPS - BIOS_SIZE
        add hl,de
        ld a,(z_io_type)
        and 1 << CAPS_OFF_BIT
        jr nz,.cold_boot
        ld (hl),1
.cold_boot:
        ld l,BIOS_BOOT
        jp (hl)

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
        cp SMALLEST_SIZE
        jr c,.invalid
        cp LARGEST_SIZE + 1
        ret c
.invalid:
        call print_inline
        db CR, LF, "INVALID MEMORY SIZE", 0
        jp exit_failure
.largest:
        ld a,LARGEST_SIZE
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

; Out: A.
ccp_page:
        ld a,(size)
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

        ds 64
stack_top:
system_bytes = $ + 2
        relocatable "../../cpm/boot80/main.asm", "../../cpm/ccp/main.asm", "../../cpm/bdos/main.asm", "../../cpm/bios80/main.asm"
system_end:
