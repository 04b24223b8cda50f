; Sector transfer with the drive's direct-access commands. Routines return carry set on failure and keep no register.

FIRST_DISK_DEVICE = 8
COMMAND_FILE = 15
DATA_FILE = 2

read_sector:
        jsr choose_device
        jsr try_read
        bcc report
        jsr open_channels
        jsr try_read
        jmp report

write_sector:
        jsr choose_device
        jsr try_write
        bcc report
        jsr open_channels
        jsr try_write
        jmp report

; Always unit 0 of the first drive. Formatting closes the drive's channels, so the next transfer opens them anew.
format_disk:
        lda #FIRST_DISK_DEVICE
        sta device
        jsr open_channels
        ldy #format_text - disk_texts
        jsr begin_command
        jsr end_command
        jmp report

try_read:
        ldy #read_text - disk_texts
        jsr block_command
        bcs .done
        ldx #DATA_FILE
        jsr CHKIN
        bcs .done
        ldx #0
.byte:  jsr ACPTR
        sta SECTOR_BUFFER,x
        inx
        bne .byte
        jsr CLRCHN
        clc
.done:  rts

try_write:
        ldy #rewind_text - disk_texts
        jsr begin_command
        jsr end_command
        bcs command_done
        ldx #DATA_FILE
        jsr CHKOUT
        bcs command_done
        ldx #0
.byte:  lda SECTOR_BUFFER,x
        jsr CIOUT
        inx
        bne .byte
        jsr CLRCHN
        ldy #write_text - disk_texts
; Sends a command that ends in the mailbox's unit, track and sector. In: Y = its offset in disk_texts.
block_command:
        jsr begin_command
        bcs command_done
        lda MAILBOX_DRIVE
        and #1
        jsr send_number
        lda MAILBOX_TRACK
        jsr send_number
        lda MAILBOX_SECTOR
        jsr send_number
        clc
; Ends the command and reads the first digit of the drive's status. In: carry set if begin_command failed.
end_command:
        bcs command_done
        lda #PETSCII_RETURN
        jsr CHROUT
        jsr CLRCHN
        ldx #COMMAND_FILE
        jsr CHKIN
        bcs command_done
        jsr CHRIN
        pha
        jsr CLRCHN
        pla
        eor #'0'
        cmp #1
command_done:
        rts

; In: Y = the offset in disk_texts of a string that ends in 0.
begin_command:
        tya
        pha
        ldx #COMMAND_FILE
        jsr CHKOUT
        pla
        bcs command_done
        tay
.next:  lda disk_texts,y
        clc
        beq command_done
        jsr CHROUT
        iny
        bne .next

; Sends a blank and A in decimal.
send_number:
        tay
        lda #' '
        jsr CHROUT
        tya
; Sends the tens of A by calling itself, then the last digit.
send_digits:
        ldx #0
.divide:
        cmp #10
        bcc .divided
        sbc #10
        inx
        bne .divide
.divided:
        pha
        txa
        beq .last
        jsr send_digits
.last:  pla
        ora #'0'
        jmp CHROUT

; Moves the two channels to the device that holds the mailbox's drive, unless they are there.
choose_device:
        lda MAILBOX_DRIVE
        lsr a
        and #1
        ora #FIRST_DISK_DEVICE
        cmp device
        beq command_done
        sta device
open_channels:
        jsr CLRCHN
        lda #DATA_FILE
        jsr CLOSE
        lda #COMMAND_FILE
        jsr CLOSE
        lda #COMMAND_FILE
        ldx #'I'
        jsr open_channel
        lda #DATA_FILE
        ldx #'#'
; In: A = file number and secondary address, X = its one-letter name.
open_channel:
        stx channel_name
        tay
        ldx device
        jsr SETLFS
        lda #1
        ldx #lo(channel_name)
        ldy #hi(channel_name)
        jsr SETNAM
        jmp OPEN

device: db 0                    ; where the channels are open; 0 for nowhere
channel_name:
        db 0

disk_texts:
read_text:
        db "U1:2", 0
write_text:
        db "U2:2", 0
rewind_text:
        db "B-P 2 0", 0
format_text:
        db "N0:CP/M DISK,65", 0
