; RS-232 on the user port, as the KERNAL offers it. Addresses are the 6510's.

USER_PORT = $dd01
RING_BIT = 3                    ; floats high while nothing is connected
CARRIER_PIN = $10               ; falls with the last byte that the other side has to send
STOP_KEY_STATE = $91            ; bit 7 is clear while RUN/STOP is down, which ends a wait

RS232_DEVICE = 2
RS232_FILE = 232
RS232_EXPECTS_START = $a9       ; left at 0, it makes Commodore's KERNAL misread the first byte
RS232_RINGS = $f7               ; the addresses of the input ring and the output ring
RS232_INDEXES = $029b           ; two for each ring
RS232_RECEIVED = RS232_INDEXES  ; where the next byte that arrives goes
RS232_TAKEN = RS232_INDEXES + 1
RS232_ACTIVITY = $02a1          ; bit 0 is set until all is sent
BAUD_1200 = $08                 ; with 8 bits and one stop bit; the most that Commodore's KERNAL can take
NO_PARITY = $00

; A routine that opens RS232_FILE, with both rings empty and at one address. Out: X = RS232_FILE.
        macro rs232_opener ring
        ldx #3
..place:
        lda #0
        sta RS232_INDEXES,x
        lda ..rings,x
        sta RS232_RINGS,x
        dex
        bpl ..place
        stx RS232_EXPECTS_START
        lda #RS232_FILE
        ldx #RS232_DEVICE
        jsr SETLFS
        lda #2
        ldx #lo(..format)
        ldy #hi(..format)
        jsr SETNAM
        jsr OPEN
        ldx #RS232_FILE
        rts
..rings:
        dw ring, ring
..format:
        db BAUD_1200, NO_PARITY
        endm

; A routine that closes it, which stops the interrupts that the Z80 could not serve.
        macro rs232_closer
        jsr CLRCHN
        lda #0                  ; or CLOSE would add the rings' pages to the memory
        sta RS232_RINGS + 1
        sta RS232_RINGS + 3
        lda #RS232_FILE
        jmp CLOSE
        endm

; Sends A, and waits until it is out.
        macro rs232_send
        jsr CHROUT
..sending:
        lda RS232_ACTIVITY
        lsr a
        bcs ..sending
        endm
