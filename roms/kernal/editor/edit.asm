; DEL, INST and the growth of a line. These change A, X and Y unless they say otherwise.

deleteCharacter:
        lda COLUMN
        ora ROW
        beq storeCell.done
        jsr cursorLeft
        ldy COLUMN
.pull:  cpy LINE_END
        bcs blankCell
        iny
        lda (LINE_COLOURS),y
        tax
        lda (LINE),y
        dey
        sta (LINE),y
        txa
        sta (LINE_COLOURS),y
        iny
        bne .pull

; In: Y = a column of the line. Changes A only.
blankCell:
        lda #SPACE

; In: A = a screen code, Y = a column of the line. Changes A only.
storeCell:
        sta (LINE),y
        lda TEXT_COLOUR
        sta (LINE_COLOURS),y
.done:  rts

; Opens a gap at the cursor. A full line of one row gets a second; a full line of two stays as it is.
insertSpace:
        ldy LINE_END
        cpy COLUMN
        beq .full
        lda (LINE),y
        cmp #SPACE
        beq .push
.full:  cpy #LAST_LINKED_COLUMN
        beq storeCell.done
        lda #1
        jsr extendLine
        dec ROW
        jsr locateCursor
        ldy LINE_END
.push:  dey
        lda (LINE_COLOURS),y
        tax
        lda (LINE),y
        iny
        sta (LINE),y
        txa
        sta (LINE_COLOURS),y
        dey
        beq .opened
        cpy COLUMN
        bne .push
.opened:
        inc INSERT_COUNT
        jmp blankCell

; Links the next row to the cursor's line, and leaves ROW on it.
; In: A = 0 to take the row as it is, else to push it down and link a blank one.
extendLine:
        inc ROW
        ldx ROW
        cpx #ROWS
        bcs .atBottom
        cmp #0
        beq .link
        jsr openRow
        jmp .link
.atBottom:
        jsr scrollUp
.link:  ldx ROW
        lda LINKS,x
        and #$ff - STARTS_LINE
        sta LINKS,x
        lda LINKS + 1,x
        ora #STARTS_LINE
        sta LINKS + 1,x
        rts
