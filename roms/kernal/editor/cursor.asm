; Cursor movement. Each move works out a row and a column of the screen, and locateCursor derives the rest.
; All of these change A, X and Y.

; PLOT. Carry clear moves the cursor to row X, column Y. Out: X = the row, Y = the column within the line.
plot:   bcs .read
        stx ROW
        sty COLUMN
        jsr locateCursor
.read:  ldx ROW
        ldy COLUMN
        rts

homeCursor:
        lda #0
        sta ROW
        sta COLUMN
        beq locateCursor

cursorRight:
        ldy COLUMN
        cpy LINE_END
        bcs startNextRow
        inc COLUMN
        cpy #LAST_COLUMN
        bne .done
        inc ROW
.done:  rts

cursorLeft:
        ldy COLUMN
        beq .lineAbove
        dec COLUMN
        cpy #COLUMNS
        bne cursorRight.done
        dec ROW
        rts
.lineAbove:
        lda ROW
        beq cursorRight.done
        lda #LAST_COLUMN
        sta COLUMN

cursorUp:
        lda ROW
        beq cursorRight.done
        dec ROW
        jsr reduceColumn
        jmp locateCursor

cursorDown:
        jsr reduceColumn
        jmp downOneRow

; RETURN ends every mode and starts the next line.
newLine:
        lda #0
        sta REVERSE_MODE
        sta QUOTE_MODE
        sta INSERT_COUNT
        sec
        ror INPUT_ROW           ; the line no longer holds a prompt
        ldx ROW
        lda LINKS + 1,x
        bmi startNextRow
        inc ROW
startNextRow:
        lda #0
        sta COLUMN
downOneRow:
        inc ROW
        lda ROW
        cmp #ROWS
        bcc locateCursor
        jsr scrollUp

; In: ROW, and COLUMN as a column of the screen. Sets COLUMN within the line, LINE_END and the line's addresses.
locateCursor:
        ldx ROW
        ldy #LAST_LINKED_COLUMN
        lda LINKS,x
        bpl .secondRow
        lda LINKS + 1,x
        bpl .measured
        ldy #LAST_COLUMN
        bne .measured
.secondRow:
        dex
        lda COLUMN
        clc
        adc #COLUMNS
        sta COLUMN
.measured:
        sty LINE_END

; Points LINE and LINE_COLOURS at row X. Changes A only.
pointAtRow:
        lda ROW_LOW_BYTES,x
        sta LINE
        sta LINE_COLOURS
        lda ROW_PAGES,x
        ora SCREEN_PAGE
        sta LINE + 1
        lda ROW_PAGES,x
        ora #hi(COLOUR_RAM)
        sta LINE_COLOURS + 1
        rts

; Turns COLUMN into a column of the screen. Changes A only.
reduceColumn:
        lda COLUMN
        sec
        sbc #COLUMNS
        bcc .done
        sta COLUMN
.done:  rts
