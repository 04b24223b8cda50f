; A system in memory, as MOVCPM leaves it and SYSGEN takes it: BOOT80, then the CCP, the BDOS and the BIOS.

        include "../../include/cpm.asm"
        include "../../include/mailbox-z80.asm"

SYSTEM_IMAGE = $0900
IMAGE_CCP = SYSTEM_IMAGE + SECTOR_SIZE
SYSTEM_SIZE = CCP_SIZE + BDOS_SIZE + BIOS_SIZE
IMAGE_SIZE = SECTOR_SIZE + SYSTEM_SIZE
