; Device 2 as programs see it: a file whose characters pass through two buffers.
SETTINGS_LENGTH = 4
MEMORY_TOP_MOVED = $f0          ; no error: it tells BASIC to clear its variables

; OPEN. The name holds the control and command registers, and for speed 0 the value of HALF_BIT_CYCLES.
; Out: carry set and A = MEMORY_TOP_MOVED. Changes X, Y.
openRs232:
        jsr quietenRs232
        ldy #0
        sty RS232_STATUS
.setting:
        cpy NAME_LENGTH
        beq .named
        lda (NAME),y
        sta RS232_CONTROL,y
        iny
        cpy #SETTINGS_LENGTH
        bne .setting
.named: jsr deriveFormat
        jsr checkDataSet
        lda INPUT_HEAD
        sta INPUT_TAIL
        lda OUTPUT_HEAD
        sta OUTPUT_TAIL
        ldx #INPUT_BUFFER
        jsr claimBuffer
        ldx #OUTPUT_BUFFER
        jsr claimBuffer
reportMemoryTop:
        ldx MEMORY_TOP
        ldy MEMORY_TOP + 1
        lda #MEMORY_TOP_MOVED
        sec
        rts

; CLOSE. What has not been sent yet is dropped. Out: as for OPEN.
closeRs232:
        jsr quietenRs232
        ldx #INPUT_BUFFER
        jsr releaseBuffer
        ldx #OUTPUT_BUFFER
        jsr releaseBuffer
        jmp reportMemoryTop

; Takes a page from the top of memory, unless the program has named one. In: X = the pointer's address.
claimBuffer:
        lda 1,x
        bne .done
        dec MEMORY_TOP + 1
        lda MEMORY_TOP
        sta 0,x
        lda MEMORY_TOP + 1
        sta 1,x
.done:  rts

; In: X = the pointer's address.
releaseBuffer:
        lda 1,x
        beq .done
        inc MEMORY_TOP + 1
        lda #0
        sta 1,x
.done:  rts

; Stops both directions, and puts the lines at rest. Changes A.
quietenRs232:
        lda #0
        sta RS232_ACTIVITY
        sta FRAME_OUT
        sta FRAME_OUT + 1
        sta CIA2 + CIA_CONTROL_B
        lda #ALL_INTERRUPTS_OFF
        sta CIA2 + CIA_INTERRUPTS
        lda #RTS_PIN | DTR_PIN
        sta USER_PORT
        sta CIA2 + CIA_DIRECTION_B
        lda CIA2 + CIA_PORT_A
        ora #TXD_PIN
        sta CIA2 + CIA_PORT_A
        rts

; Sets WORD_END, HALF_BIT_CYCLES and BIT_CYCLES from the control register. Changes A, X.
deriveFormat:
        lda RS232_CONTROL
        asl a
        asl a
        rol a
        rol a
        and #3
        eor #$ff
        sec
        adc #9
        sta WORD_END
        lda RS232_CONTROL
        and #$0f
        beq .timed
        cmp #SPEED_COUNT
        bcc .known
        lda #SPEED_COUNT
.known: ldx IS_PAL
        cpx #1
        rol a
        asl a
        tax
        lda SPEEDS - 4,x
        sta HALF_BIT_CYCLES
        lda SPEEDS - 3,x
        sta HALF_BIT_CYCLES + 1
.timed: clc
        lda HALF_BIT_CYCLES
        adc #NMI_CYCLES
        sta BIT_CYCLES
        lda HALF_BIT_CYCLES + 1
        adc #0
        asl BIT_CYCLES
        rol a
        sta BIT_CYCLES + 1
        rts

        macro speed tenthsOfBaud
        dw (10227270 + tenthsOfBaud) / (2 * tenthsOfBaud) - NMI_CYCLES
        dw (9852480 + tenthsOfBaud) / (2 * tenthsOfBaud) - NMI_CYCLES
        endm

; HALF_BIT_CYCLES under NTSC and PAL, from speed 1 on.
SPEEDS: speed 500
        speed 750
        speed 1100
        speed 1345
        speed 1500
        speed 3000
        speed 6000
        speed 12000
        speed 18000
        speed 24000
SPEED_COUNT = ($ - SPEEDS) / 4

; Out: carry set, and noted in the status, if the handshake is in use and DSR is off. Changes A.
checkDataSet:
        lda RS232_COMMAND
        lsr a
        bcc .done
        clc
        bit USER_PORT
        bmi .done
        lda #DSR_MISSING
        jsr noteRs232Status
        sec
.done:  rts

; In: A = status bits. Changes A.
noteRs232Status:
        ora RS232_STATUS
        sta RS232_STATUS
        rts

; READST. Out: A and its flags.
takeRs232Status:
        lda RS232_STATUS
        pha
        lda #0
        sta RS232_STATUS
        pla
        rts

; Out: Z set if the two sides take turns, as RTS tells. Changes A.
testTakingTurns:
        lda RS232_COMMAND
        and #HALF_DUPLEX | HANDSHAKE
        cmp #HALF_DUPLEX | HANDSHAKE
        rts

; CHKIN. From now on, bytes arrive in the buffer. Changes A.
listenToRs232:
        lda #RS232_DEVICE
        sta INPUT_DEVICE
        jsr checkDataSet
        bcs .done
        jsr testTakingTurns
        bne .listen
.drain: lda RS232_ACTIVITY
        lsr a
        bcs .drain
        lda USER_PORT
        and #~RTS_PIN & $ff
        sta USER_PORT
.listen:
        lda RS232_ACTIVITY
        and #RECEIVING | AWAITING_START
        bne .done
        lda RS232_ACTIVITY      ; should SENDING end just now, setting it again costs only one more interrupt
        ora #INTERRUPTS_ON | AWAITING_START
        sta RS232_ACTIVITY
        sta EXPECTS_START_BIT
        sta CIA2 + CIA_INTERRUPTS
.done:  clc
        rts

; CHKOUT. Changes A.
talkToRs232:
        lda #RS232_DEVICE
        sta OUTPUT_DEVICE
        jsr checkDataSet
        jsr testTakingTurns
        bne .done
.finish:
        lda RS232_ACTIVITY
        and #RECEIVING
        bne .finish
        lda USER_PORT
        ora #RTS_PIN
        sta USER_PORT
.done:  clc
        rts

; GETIN. Out: A and its flags (0 if nothing has arrived), carry clear. Keeps X and Y.
takeFromRs232:
        sty SAVED_Y
        ldy INPUT_TAIL
        cpy INPUT_HEAD
        beq .empty
        lda RS232_STATUS
        and #~NOTHING_RECEIVED & $ff
        sta RS232_STATUS
        lda (INPUT_BUFFER),y
        inc INPUT_TAIL
.done:  ldy SAVED_Y
        ora #0
        clc
        rts
.empty: lda #NOTHING_RECEIVED
        jsr noteRs232Status
        lda #0
        beq .done

; CHRIN waits for a byte that is not 0, and gives RETURN if there is no data set. Keeps X and Y.
readFromRs232:
        jsr takeFromRs232
        bne .done
        lda RS232_STATUS
        and #DSR_MISSING
        beq readFromRs232
        lda #CR
.done:  rts

; CHROUT. It waits while the buffer is full. In: A. Out: carry clear. Keeps A, X and Y.
writeToRs232:
        sty SAVED_Y
        pha
.check: ldy OUTPUT_HEAD
        iny
        cpy OUTPUT_TAIL
        bne .room
        jsr startSending        ; the handshake may have stopped it
        jmp .check
.room:  dey
        pla
        pha
        sta (OUTPUT_BUFFER),y
        inc OUTPUT_HEAD
        jsr startSending
        ldy SAVED_Y
        pla
        clc
        rts

; Changes A.
startSending:
        lda RS232_ACTIVITY
        lsr a
        bcs .done
        copyWord CIA2 + CIA_TIMER_A, BIT_CYCLES
        lda #LOAD_AND_COUNT
        sta CIA2 + CIA_CONTROL_A
        inc RS232_ACTIVITY      ; in one step, as an interrupt may change the other bits
        lda #INTERRUPTS_ON | SENDING
        sta CIA2 + CIA_INTERRUPTS
.done:  rts
