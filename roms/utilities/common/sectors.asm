; Whole sectors by Commodore's numbers, past the BDOS and BIOS80. A program that uses them ends with a warm boot.

        include "../../include/mailbox-z80.asm"

; In: A = COMMAND_READ or COMMAND_WRITE, C = drive, D = track, E = sector.  Out: NZ on failure.
transfer_sector:
        ld (z_sector),de
        push af
        ld a,c
        ld (z_drive),a
        pop af
; In: A = command.  Out: NZ on failure.
disk_command:
        serve_on_6510
        ld a,(z_data)
        or a
        ret

; In: C = drive, D = track, E = sector, HL = its bytes.  Out: HL = past them; NZ on failure.
write_sector:
        push bc
        push de
        ld de,z_buffer
        ld bc,SECTOR_SIZE
        ldir
        pop de
        pop bc
        ld a,COMMAND_WRITE
        jr transfer_sector
