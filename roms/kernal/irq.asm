; Interrupts. Handlers of other programs end with a jump to $EA31, $EA7E or $EA81.
BLINK_JIFFIES = 20

; The work of each jiffy. A, X and Y are on the stack.
serveIrq:
        jsr UDTIM
        lda CURSOR_HIDDEN
        bne .keys
        dec BLINK_COUNTDOWN
        bne .keys
        lda #BLINK_JIFFIES
        sta BLINK_COUNTDOWN
        jsr blinkCursor
.keys:  jsr scanKeys
        jmp acknowledgeIrq

; Turns the cursor on if it is off, and off if it is on. Changes A, X, Y.
blinkCursor:
        ldy COLUMN
        lda BLINK_PHASE
        and #1
        eor #1
        sta BLINK_PHASE
        beq .off
        lda (LINE),y
        sta UNDER_CURSOR
        lda (LINE_COLOURS),y
        sta COLOUR_UNDER_CURSOR
        lda TEXT_COLOUR
        jmp .paint
.off:   lda COLOUR_UNDER_CURSOR
.paint: sta (LINE_COLOURS),y
        lda (LINE),y
        eor #REVERSED
        sta (LINE),y
        rts

        org $ea7e
acknowledgeIrq:
        lda CIA1 + CIA_INTERRUPTS
leaveInterrupt:
        pla
        tay
        pla
        tax
        pla
        rti

        assert $ == $ea87, "the key scan's entry is out of place"
        jmp scanKeys

        macro pushRegisters
        pha
        txa
        pha
        tya
        pha
        endm

BREAK_FLAG = $10

irqEntry:
        pushRegisters
        tsx
        lda STACK + 4,x         ; the flags that the processor pushed
        and #BREAK_FLAG
        bne .break
        jmp (IRQ_VECTOR)
.break: jmp (BRK_VECTOR)

nmiEntry:
        sei
        jmp (NMI_VECTOR)

; CIA 2 interrupts for RS-232. RESTORE does nothing unless STOP is held.
serveNmi:
        pushRegisters
        lda #ALL_INTERRUPTS_OFF
        sta CIA2 + CIA_INTERRUPTS
        lda CIA2 + CIA_INTERRUPTS
        bpl .restore
        jsr serveRs232
        jmp leaveInterrupt
.restore:
        jsr serveRs232
        jsr senseStopKey
        jsr STOP
        bne leaveInterrupt

; BRK and STOP+RESTORE: back to the prompt, with the program still in memory.
warmStart:
        cld
        jsr restoreVectors
        jsr initChips
        jsr initScreen
        jsr CLALL
        jmp ready
