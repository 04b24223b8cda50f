; BOOT80, the first code that the Z80 runs: loads the CCP, BDOS and BIOS80 to ORIGIN and starts the BIOS.

        include "../../include/cpm.asm"
        include "../../include/c64.asm"
        include "../../include/high-memory.asm"
        include "../../include/mailbox-z80.asm"

SYSTEM_SECTORS = (CCP_SIZE + BDOS_SIZE + BIOS_SIZE) / SECTOR_SIZE
BIOS = ORIGIN + CCP_SIZE + BDOS_SIZE
z_serve_call = (BIOS65_SERVE_CALL + Z80_VIEW) & $ffff

        org 0
        nop                     ; the switch loses this byte
        ld sp,TPA
        xor a
        ld (z_drive),a
        ld hl,1 << 8 | CCP_SECTOR
        ld de,ORIGIN

; H = track, L = sector, DE = destination
next_sector:
        ld (z_sector),hl
        ld a,COMMAND_READ
        call serve
        ld a,(z_data)
        or a
        jr nz,next_sector
        push hl
        ld hl,z_buffer
        ld bc,SECTOR_SIZE
        ldir
        pop hl
        ld a,'*'
        ld (z_data),a
        ld a,COMMAND_SCREEN
        call serve
        inc l
        ld a,l
        cp SECTORS_PER_TRACK
        jr c,.same_track
        ld l,0
        inc h
.same_track:
        ld a,d
        cp hi(ORIGIN) + SYSTEM_SECTORS
        jr nz,next_sector
        jr start_bios

; In: A = mailbox command.
serve:  serve_on_6510
        ret

; A system that lies under the KERNAL has been stored, but cannot be seen until the 6510 banks the KERNAL out.
        org BOOT80_START_BIOS
start_bios:
        ld hl,BIOS + BIOS_SIZE - 1      ; a byte that nothing uses
        ld a,(hl)
        cpl
        ld (hl),a
        cp (hl)
        jr z,.visible
        ld hl,banking_code
        ld de,(BANKING_CODE + Z80_VIEW) & $ffff
        ld bc,BANKING_CODE_SIZE
        ldir
        ld hl,(z_serve_call + 1)
        ld ((serve_with_kernal.call + 1 + Z80_VIEW) & $ffff),hl
        ld hl,serve_with_kernal
        ld (z_serve_call + 1),hl
        ld a,COMMAND_PRINTER_STATUS     ; any will do
        call serve
.visible:
        jp BIOS + BIOS_BOOT

        include "banking.asm"

; Tells the host that this system's BIOS takes a DPB from the disk, which the first release's did not.
        db "+DPB"

        ds SECTOR_SIZE - $
