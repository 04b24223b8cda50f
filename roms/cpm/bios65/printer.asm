; The printer, device 4. It feeds a line with each RETURN by itself.

PRINTER = 4                     ; both the device and its file number
LOWER_CASE_CHANNEL = 7
LINE_FEED = $0a

; In: the character in MAILBOX_DATA.
print_character:
        lda MAILBOX_DATA
        cmp #LINE_FEED
        beq .done
        jsr send_to_printer
        bcc .done
        jsr open_printer
        lda MAILBOX_DATA
        jsr send_to_printer
        jmp report
.done:  rts

; A 1515 prints through channel 7. A 4022 takes it as an order to change case, and prints through channel 0.
open_printer:
        ldy #LOWER_CASE_CHANNEL
        jsr reopen_printer
        lda IO_TYPE
        and #1 << PRINTER_4022_BIT
        beq printer_done
        lda #PETSCII_RETURN
        jsr send_to_printer
        ldy #0
; In: Y = secondary address.
reopen_printer:
        tya
        pha
        lda #PRINTER
        jsr CLOSE
        pla
        tay
        lda #PRINTER
        tax
        jsr SETLFS
        lda #0
        jsr SETNAM
        jmp OPEN

; In: A = character. Out: carry set if the printer's file is not open or nobody listens.
send_to_printer:
        pha
        ldx #PRINTER
        jsr CHKOUT
        pla
        bcs printer_done
        jsr CHROUT
        jsr CLRCHN
        clc
printer_done:
        rts
