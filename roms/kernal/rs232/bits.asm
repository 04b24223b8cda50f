; RS-232 bit by bit, in the NMI. Timer A paces the bits that go out. FLAG sees a start bit, and timer B then
; comes in the middle of each bit.

; In: A = CIA 2's interrupt flags, with its interrupts turned off. Changes A, X, Y.
serveRs232:
        and RS232_ACTIVITY
        pha
        and #RECEIVING | AWAITING_START
        beq .send
        jsr receiveBit
.send:  pla
        lsr a
        bcc resumeRs232
        jsr sendBit
; A flag that came up in the meantime interrupts at once. Changes A.
resumeRs232:
        lda RS232_ACTIVITY
        ora #INTERRUPTS_ON
        sta CIA2 + CIA_INTERRUPTS
        rts

; In: A = RECEIVING or AWAITING_START.
receiveBit:
        cmp #RECEIVING
        bne beginFrame
        lda USER_PORT
        ldx BITS_RECEIVED
        beq .start
        inc BITS_RECEIVED
        cpx WORD_END
        bcs .afterWord
        lsr a
        ror BYTE_IN
        rts
.start: inc BITS_RECEIVED
        lsr a
        bcs awaitStart          ; the edge was an old one, or noise
        rts
.afterWord:
        bne endFrame
        tay
        lda RS232_COMMAND
        and #HAS_PARITY
        beq .stop
        sty PARITY_IN
        rts
.stop:  tya
; In: bit 0 of A = the stop bit.
endFrame:
        tay
        lda BYTE_IN
        ldx WORD_END
.align: cpx #9
        beq .aligned
        lsr a
        inx
        bne .align
.aligned:
        sta BYTE_IN
        jsr checkFrame
        jsr storeReceived
awaitStart:
        lda #0                  ; if it ran on, its flag could be taken for the next frame's first bit
        sta CIA2 + CIA_CONTROL_B
switchReceiver:
        lda RS232_ACTIVITY
        eor #RECEIVING | AWAITING_START
        sta RS232_ACTIVITY
        rts

beginFrame:
        copyWord CIA2 + CIA_TIMER_B, HALF_BIT_CYCLES
        lda #LOAD_AND_COUNT
        sta CIA2 + CIA_CONTROL_B
        copyWord CIA2 + CIA_TIMER_B, BIT_CYCLES
        lda #0
        sta BITS_RECEIVED
        beq switchReceiver

; Mark and space are not checked. In: bit 0 of Y = the stop bit.
checkFrame:
        tya
        lsr a
        bcs .stopped
        lda #FRAMING_ERROR
        ldx BYTE_IN
        bne .fault
        lda #BREAK_RECEIVED
        bne .fault
.stopped:
        lda RS232_COMMAND
        bmi .done
        and #HAS_PARITY
        beq .done
        lda BYTE_IN
        jsr parityBit
        rol a
        eor PARITY_IN
        and #PARITY_ERROR
.fault: jmp noteRs232Status
.done:  rts

storeReceived:
        ldy INPUT_HEAD
        iny
        cpy INPUT_TAIL
        beq .full
        dey
        lda BYTE_IN
        sta (INPUT_BUFFER),y
        inc INPUT_HEAD
        rts
.full:  lda #OVERRUN
        jmp noteRs232Status

; In: A = a word. Out: carry = the parity bit that the command register asks for. Changes A.
parityBit:
        bit RS232_COMMAND
        bpl .count
        lda #0
.count: sta PARITY_WORK         ; fold all eight bits into the highest
        asl a
        eor PARITY_WORK
        sta PARITY_WORK
        asl a
        asl a
        eor PARITY_WORK
        sta PARITY_WORK
        asl a
        asl a
        asl a
        asl a
        eor PARITY_WORK
        bvs .done
        eor #$80                ; odd, or mark
.done:  asl a
        rts

; The next frame is made during a stop bit. SENDING ends only when that bit is over.
sendBit:
        lda FRAME_OUT
        ora FRAME_OUT + 1
        beq .between
        lsr FRAME_OUT + 1
        ror FRAME_OUT
        lda CIA2 + CIA_PORT_A
        and #~TXD_PIN & $ff
        bcc .drive
        ora #TXD_PIN
.drive: sta CIA2 + CIA_PORT_A
        lda FRAME_OUT
        ora FRAME_OUT + 1
        beq makeFrame
.done:  rts
.between:
        jsr makeFrame
        bcc .done
        dec RS232_ACTIVITY
        rts

; Takes the buffer's next byte into FRAME_OUT. Out: carry set if there is none, or it may not be sent.
makeFrame:
        ldy OUTPUT_TAIL
        cpy OUTPUT_HEAD
        beq .done
        jsr checkClearToSend
        bcs .done
        inc OUTPUT_TAIL
        ldx WORD_END
        lda (OUTPUT_BUFFER),y
        and WORD_MASKS - 6,x
        sta FRAME_OUT
        ldy #%1
        bit RS232_CONTROL
        bpl .stops
        ldy #%11
.stops: sty FRAME_OUT + 1
        lda RS232_COMMAND
        and #HAS_PARITY
        beq .join
        lda FRAME_OUT
        jsr parityBit
        rol FRAME_OUT + 1
.join:  lda #0                  ; a short word leaves a gap below these bits
.close: cpx #9
        beq .start
        lsr FRAME_OUT + 1
        ror a
        inx
        bne .close
.start: ora FRAME_OUT
        asl a
        sta FRAME_OUT
        rol FRAME_OUT + 1
.done:  rts

WORD_MASKS:
        db $1f, $3f, $7f, $ff

; Out: carry set, and noted in the status, if the handshake is in use and DSR or CTS is off. Changes A.
checkClearToSend:
        lda RS232_COMMAND
        lsr a
        bcc .done
        jsr checkDataSet
        bcs .done
        bit USER_PORT
        bvs .done
        lda #CTS_MISSING
        jsr noteRs232Status
        sec
.done:  rts
