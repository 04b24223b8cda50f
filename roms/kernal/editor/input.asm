; CHRIN from the keyboard and from the screen. Both hand over what stands on the cursor's line.
PI_SCREEN_CODE = $5e

; Out: A and its flags, carry clear. Keeps X and Y.
readFromEditor:
        txa
        pha
        tya
        pha
        jsr nextOnLine
        sta LAST_CHARACTER
        pla
        tay
        pla
        tax
        lda LAST_CHARACTER
        clc
        rts

; Out: A. Changes X, Y.
nextOnLine:
        lda INPUT_DEVICE
        beq .keyboard
        ldy LINE_END            ; the screen gives all but the line's last cell
        sty INPUT_END
        bne .entered
.keyboard:
        lda LINE_ENTERED
        bne .entered
        jsr editLine
.entered:
        ldy COLUMN
        cpy INPUT_END
        bcs .lineEnd
        lda (LINE),y
        jsr toCharacter
        pha
        cmp #QUOTE
        bne .advance
        jsr toggleQuoteMode
.advance:
        ldy COLUMN
        inc COLUMN
        cpy #LAST_COLUMN
        bne .done
        cpy LINE_END
        beq .done
        inc ROW
.done:  pla
        rts
.lineEnd:
        lda #0
        sta LINE_ENTERED
        lda INPUT_DEVICE
        bne .echo
        lda OUTPUT_DEVICE
        cmp #SCREEN_DEVICE      ; a caller that prints on the screen ends the line itself
        beq .stay
.echo:  lda #CR
        jmp printOnScreen
.stay:  lda LINE_END
        cmp COLUMN
        bcs .return
        sta COLUMN              ; a full line has no cell after its text
.return:
        lda #CR
        rts

; Lets the user edit until RETURN, then puts the cursor on the first character to hand over.
editLine:
        jsr firstRowOfLine
        stx INPUT_ROW
        lda COLUMN
        sta INPUT_COLUMN
.key:   jsr waitForKey
        cmp #CR
        beq .entered
        cmp #RUN_KEY
        beq .loadAndRun
        jsr printOnScreen
        jmp .key
.loadAndRun:
        sei
        ldx #LOAD_AND_RUN_LENGTH
        stx KEY_COUNT
.stuff: lda LOAD_AND_RUN - 1,x
        sta KEY_BUFFER - 1,x
        dex
        bne .stuff
        cli
        beq .key
.entered:
        sta LINE_ENTERED
        ldy LINE_END
.trim:  lda (LINE),y
        cmp #SPACE
        bne .trimmed
        dey
        bne .trim
.trimmed:
        iny
        sty INPUT_END
        ldy #0
        sty TYPING
        sty QUOTE_MODE
        jsr firstRowOfLine
        cpx INPUT_ROW
        bne .start
        ldy INPUT_COLUMN        ; a prompt is not part of the answer
        cpy #COLUMNS
        bcc .start
        inx
.start: stx ROW
        sty COLUMN
        rts

LOAD_AND_RUN:
        db "LOAD", CR, "RUN", CR
LOAD_AND_RUN_LENGTH = $ - LOAD_AND_RUN

; Out: X. Changes A.
firstRowOfLine:
        ldx ROW
        lda LINKS,x
        bmi .done
        dex
.done:  rts

; Blinks the cursor until there is a key. Out: A. Changes X, Y.
waitForKey:
        cli
.wait:  lda KEY_COUNT
        sta CURSOR_HIDDEN
        beq .wait
        sta TYPING
        lda BLINK_PHASE
        lsr a
        bcc .cursorOff
        jsr blinkCursor
.cursorOff:
        jmp takeKey

; In: A = a screen code. Out: A = its character; between quotes a reversed one is a control code. Changes X.
toCharacter:
        cmp #REVERSED
        and #$ff - REVERSED
        bcc .plain
        ldx QUOTE_MODE
        beq .plain
        cmp #$40
        bcc .done
        eor #$c0
        rts
.plain: cmp #PI_SCREEN_CODE
        beq .pi
        pha
        lsr a
        lsr a
        lsr a
        lsr a
        lsr a
        tax
        pla
        eor CHARACTER_BITS,x
.done:  rts
.pi:    lda #PI
        rts

; What turns each run of 32 screen codes into characters.
CHARACTER_BITS:
        db $40, $00, $80, $c0
