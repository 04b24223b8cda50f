; CHROUT, and what a character does on the screen.
BLINK_SOON = 2                  ; jiffies: the cursor shows at once after a key

; CHROUT. In: A. Out: carry clear. Keeps A, X and Y.
writeCharacter:
        pha
        lda OUTPUT_DEVICE
        cmp #SCREEN_DEVICE
        beq .screen
        bcc .belowScreen
        pla
        sta BUS_DATA
        bit BUS_STATUS
        bmi .absent
        clc
        rts
.absent:
        jmp keepAndNoteStatus
.belowScreen:
        cmp #RS232_DEVICE
        bne .screen
        pla
        jmp writeToRs232
.screen:
        pla

; As CHROUT, whatever the output channel. A plain character that stays in its row takes the short way.
printOnScreen:
        sta LAST_CHARACTER
        sty SAVED_Y
        tay
        lda REVERSE_MODE
        ora INSERT_COUNT
        bne .general
        sta LINE_ENTERED
        lda CHARACTER_MEANINGS,y
        bmi .general
        ldy COLUMN
        cpy #LAST_COLUMN
        bcs .farRight
.store: sta (LINE),y
        lda TEXT_COLOUR
        sta (LINE_COLOURS),y
        inc COLUMN
.done:  lda #BLINK_SOON
        sta BLINK_COUNTDOWN
        ldy SAVED_Y
        lda LAST_CHARACTER
        cli
        rts
.farRight:
        beq .general
        cpy LINE_END
        bcc .store
.general:
        txa
        pha
        lda #0
        sta LINE_ENTERED
        jsr obeyCharacter
        lda INSERT_COUNT
        beq .obeyed
        lda #0                  ; a gap that is being filled knows no quotes
        sta QUOTE_MODE
.obeyed:
        pla
        tax
        clc
        bcc .done

; Does all that LAST_CHARACTER means. This and the routines it leads to change A, X and Y.
obeyCharacter:
        ldy LAST_CHARACTER
        ldx CHARACTER_MEANINGS,y
        bpl .glyph
        cpx #DO_RETURN + 1      ; the actions that no mode turns into a glyph
        bcc .act
        lda INSERT_COUNT
        cpy #DELETE
        beq .modeKnown
        lda QUOTE_MODE
        cpy #INSERT
        beq .modeKnown
        ora INSERT_COUNT
.modeKnown:
        cmp #0
        bne .showControl
        cpx #SET_COLOUR
        bcs .colour
.act:   lda ACTIONS + 1 - FIRST_ACTION,x
        pha
        lda ACTIONS - FIRST_ACTION,x
        pha
        rts
.colour:
        txa
        and #$0f
        sta TEXT_COLOUR
        rts
.showControl:
        tya                     ; as a reversed letter, shifted for the codes from $80
        bpl .reverse
        ora #$40
.reverse:
        ora #REVERSED
        bne putGlyph
.glyph: txa
        bpl putGlyph

putQuote:
        jsr toggleQuoteMode
        lda #QUOTE

; Stores a screen code at the cursor and moves on, into a second row if the line has only one. In: A.
putGlyph:
        ldx REVERSE_MODE
        beq .coded
        ora #REVERSED
.coded: ldx INSERT_COUNT
        beq .store
        dec INSERT_COUNT
.store: ldy COLUMN
        jsr storeCell
        cpy LINE_END
        bcc .advance
        cpy #LAST_LINKED_COLUMN
        bcs .advance
        lda TYPING
        jsr extendLine
        lda #0
        sta COLUMN
        jmp locateCursor
.advance:
        jmp cursorRight

; Changes A.
toggleQuoteMode:
        lda QUOTE_MODE
        eor #1
        sta QUOTE_MODE
        rts

reverseOn:
        sty REVERSE_MODE        ; the control code itself
        rts
reverseOff:
        lda #0
        sta REVERSE_MODE
ignoreControl:
        rts

lowerCase:
        lda VIC_MEMORY
        ora #LOWER_CASE_BIT
        sta VIC_MEMORY
        rts
upperCase:
        lda VIC_MEMORY
        and #$ff - LOWER_CASE_BIT
        sta VIC_MEMORY
        rts

lockCase:
        lda #$80
        sta CASE_LOCKED
        rts
unlockCase:
        lda #0
        sta CASE_LOCKED
        rts
