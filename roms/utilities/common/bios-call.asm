; Calling the BIOS directly.

        include "../../include/cpm.asm"

; In: A = offset in the jump table, BC and DE = the routine's arguments.  Out: its results.  Changes: BC, DE, HL.
bios_call:
        ld hl,(BIOS_POINTER)
        ld l,a
        jp (hl)
