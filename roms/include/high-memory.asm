; The systems of 52K and 60K. Both lie in the RAM under the KERNAL; docs/memory.md has the maps.

        include "cpm.asm"

HIGH_CCP = $d400
HIGH_BIOS = HIGH_CCP + CCP_SIZE + BDOS_SIZE
HIGH_SYSTEM_K = 60

; On the real cartridge the chips lie between the programs and the system, so page zero leads to a gate below them.
GATED_SYSTEM_K = 52
GATE_BDOS = $be00
GATE_BIOS = $bf00
BIOS_GATED = $34                ; the offset in BIOS80 of a byte that is 1 in a 52K system

BANKING_CODE = $0908            ; the 6510's address of what BOOT80 gives it, behind the mailbox
