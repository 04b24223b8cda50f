; BOOT65, the Commodore file "CPM": loads BIOS65, its tables and BOOT80, then starts BIOS65.

        cpu 6510
        include "../../include/c64.asm"
        include "../../include/mailbox.asm"

BASIC_START = $0801
TOKEN_SYS = $9e
DISK_DEVICE = 8
COMMAND_FILE = 15
DATA_FILE = 2
destination = $fb

        org BASIC_START - 2
        dw BASIC_START

        dw last_link, 10
        db TOKEN_SYS, "(2063)", 0
last_link:
        dw 0
        assert $ == 2063, "the BASIC line must name the entry"

start:  jsr CLALL
        lda #0
        ldy #COMMAND_FILE
        jsr open_file
        lda #1
        ldy #DATA_FILE
        jsr open_file

        lda #lo(BIOS65)
        sta destination
        lda #hi(BIOS65)
        sta destination + 1
.sector:
        jsr load_sector
        inc destination + 1
        inc sector_digit
        lda sector_digit
        cmp #'0' + BOOT80_SECTOR + 1
        bne .sector

        ldx #0
.copy:  lda USER_CODE_1,x
        sta Z80_START,x
        inx
        bne .copy

        jsr CLALL
        lda #BANKS_WITHOUT_BASIC
        sta PROCESSOR_PORT
        ldx #screen_setup - texts
        jsr send_text
        lda #COMMAND_RESET      ; with no cartridge, BIOS65 finds this and resets
        sta MAILBOX_COMMAND
        lda #NO_KEY
        sta MAILBOX_KEY
        jmp BIOS65

; In: Y = file number and secondary address, A = 1 to ask for a buffer, else 0.
open_file:
        pha
        tya
        ldx #DISK_DEVICE
        jsr SETLFS
        pla
        ldx #lo(buffer_name)
        ldy #hi(buffer_name)
        jsr SETNAM
        jmp OPEN

; Reads the sector that read_command names into the page at destination.
load_sector:
        ldx #COMMAND_FILE
        jsr CHKOUT
        ldx #read_command - texts
        jsr send_text
        jsr CLRCHN
        ldx #DATA_FILE
        jsr CHKIN
        ldx #0
.byte:  jsr ACPTR
        sta (destination,x)
        inc destination
        bne .byte
        jmp CLRCHN

; In: X = the offset in texts of a string that ends in 0.
send_text:
        lda texts,x
        beq .done
        jsr CHROUT
        inx
        bne send_text
.done:  rts

texts:
read_command:
        db "U1:2 0 1 "
sector_digit:
        db '0' + BIOS65_SECTOR, PETSCII_RETURN, 0
screen_setup:
        db PETSCII_LOWER_CASE, PETSCII_LOCK_CASE, PETSCII_CLEAR, PETSCII_RETURN, 0
buffer_name:
        db "#"

        assert $ - BASIC_START <= 252, "BOOT65 must fit one sector"
