; The reader and the punch: RS-232 on the user port. It is open only for the one byte in MAILBOX_DATA.

        include "../../include/user-port.asm"

; In: A = a command past the dispatch table.
serve_user_port:
        cmp #COMMAND_PUNCH
        beq punch_byte
        cmp #COMMAND_READER
        beq read_byte
        rts

read_byte:
        jsr open_user_port
        jsr CHKIN
.wait:  bit STOP_KEY_STATE
        bpl close_user_port     ; which leaves the ^Z that the Z80 has put there
        lda RS232_RECEIVED
        beq .wait
        bne close_user_port

punch_byte:
        jsr open_user_port
        jsr CHKOUT
        lda MAILBOX_DATA
        rs232_send
close_user_port:
        rs232_closer

open_user_port:
        rs232_opener MAILBOX_DATA
