; The 6510's half. It takes a whole line, as the Z80 cannot serve the port's interrupts.

        include "../../include/c64.asm"
        include "../../include/user-port.asm"

RING = USER_CODE_2
STOP_KEYS = $91                 ; bit 7 is clear while STOP is down
LONGEST_LINE = 80               ; the rest of a longer one is dropped

line_code:
        cpu 6510
        phase USER_CODE_1
; Sends MAILBOX_DATA, and takes the next line that is not empty. A line also ends where the input does.
; Out: LINE_BUFFER, ended by a zero; MAILBOX_DATA = 0 if STOP was pressed.
ask_for_line:
        cli
        jsr open_user_port
        jsr CHKOUT
        lda MAILBOX_DATA
        rs232_send
        ldx #RS232_FILE
        jsr CHKIN
        ldx #0                  ; the bytes taken from the ring
        ldy #0                  ; those kept
.wait:  bit STOP_KEYS
        bpl .stopped
        cpx RS232_RECEIVED
        beq .wait
        lda RING,x
        inx
        stx RS232_TAKEN
        cmp #' '
        bcc .control
        cpy #LONGEST_LINE
        beq .wait
        sta LINE_BUFFER,y
        iny
        bne .wait
.control:
        cmp #END_OF_FILE
        beq .end
        cpy #0
        beq .wait
        cmp #CR
        beq .end
        cmp #LF
        bne .wait
        beq .end
.stopped:
        lda #0
        sta MAILBOX_DATA
.end:   lda #0
        sta LINE_BUFFER,y
        rs232_closer

open_user_port:
        rs232_opener RING
LINE_BUFFER:
        assert LINE_BUFFER + LONGEST_LINE < RING, "the line does not fit behind the code"
        dephase
        cpu z80
LINE_CODE_SIZE = $ - line_code
