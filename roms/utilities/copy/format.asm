; Formatting. The mailbox's command always takes drive 0, so for drive 1 the 6510 is given a routine that sends the
; DOS's command through the channel that BIOS65 keeps open.

; Out: NZ on failure.
format_slave:
        ld a,(slave_drive)
        or a
        ld a,COMMAND_FORMAT
        jp z,disk_command
        ld de,DOS_DIRECTORY_TRACK << 8  ; any access opens the channel
        ld c,1
        ld a,COMMAND_READ
        call transfer_sector
        ld hl,format_drive_1
        ld de,-Z80_VIEW
        add hl,de
        ld (z_vector),hl
        ld a,COMMAND_USER_VECTOR
        jp disk_command

COMMAND_FILE = 15

        include "../../include/c64.asm"

format_drive_1:
        cpu 6510
        phase $ - Z80_VIEW
        ldx #COMMAND_FILE
        jsr CHKOUT
        ldy #0
.send:  lda .command,y
        jsr CHROUT
        iny
        cmp #CR
        bne .send
        jsr CLRCHN
        ldx #COMMAND_FILE
        jsr CHKIN
        jsr CHRIN
        eor #'0'
        sta MAILBOX_DATA
        jmp CLRCHN
.command:
        db "N1:CP/M DISK,65", CR
        dephase
        cpu z80
