; Scrolling and clearing. These leave LINE pointing anywhere, and change A, X and Y unless they say otherwise.
; The screen at its usual address has unrolled loops of its own, since scrolling is most of what printing costs.

; Applies a macro to the first 23 rows.
        macro forUpperRows step, base
        forEightRows step, base
        forEightRows step, base + 8 * COLUMNS
        forFourRows step, base + 16 * COLUMNS
        step base + 20 * COLUMNS
        step base + 21 * COLUMNS
        step base + 22 * COLUMNS
        endm

        macro forEightRows step, base
        forFourRows step, base
        forFourRows step, base + 4 * COLUMNS
        endm

        macro forFourRows step, base
        step base
        step base + COLUMNS
        step base + 2 * COLUMNS
        step base + 3 * COLUMNS
        endm

        macro compareCell cell
        cmp cell,x
        bne .differs
        endm

        macro raiseCell cell
        lda cell + COLUMNS,y
        sta cell,x
        endm

; Moves 25 rows at `base` up by SCROLL_ROWS, a column at a time, and leaves the bottom rows to be cleared.
; Columns at the right whose cells are all alike stay: comparing a cell takes 6 cycles and moving it 9.
        macro raiseColumns base
        ldx #LAST_COLUMN
.compare:
        lda base + 24 * COLUMNS,x
        compareCell base + 23 * COLUMNS
        forUpperRows compareCell, base
        dex
        bpl .compare
        rts
.differs:
        txa
        ldy SCROLL_ROWS
        dey
        beq .sourceKnown
        clc
        adc #COLUMNS
.sourceKnown:
        tay
.raise: forUpperRows raiseCell, base
        cpy #COLUMNS
        bcs .next
        raiseCell base + 23 * COLUMNS
.next:  dey
        dex
        bmi .done
        jmp .raise
.done:  rts
        endm

raiseUsualScreen:
        raiseColumns USUAL_SCREEN
raiseColours:
        raiseColumns COLOUR_RAM

; Scrolls the top line off the screen. In: ROW = 25. Out: ROW = the first of the blank rows.
scrollUp:
        ldy #1
        bit LINKS + 1
        bmi .counted
        iny
.counted:
        sty SCROLL_ROWS
        lda INPUT_ROW
        bmi .promptMoved
        sec
        sbc SCROLL_ROWS
        sta INPUT_ROW
.promptMoved:
        ldx #0
.link:  lda LINKS,y             ; only STARTS_LINE moves; the page stays
        eor LINKS,x
        and #STARTS_LINE
        eor LINKS,x
        sta LINKS,x
        inx
        iny
        cpy #ROWS
        bne .link
        stx ROW
        lda SCREEN_PAGE
        cmp #hi(USUAL_SCREEN)
        bne .elsewhere
        jsr raiseUsualScreen
        jsr raiseColours
        jmp clearFromRow
.elsewhere:
        ldx #0
.row:   txa
        clc
        adc SCROLL_ROWS
        tay
        jsr copyRow
        inx
        cpx ROW
        bne .row

; Makes each row from ROW down a blank line.
clearFromRow:
        ldx ROW
.row:   jsr clearRow
        lda LINE + 1
        ora #STARTS_LINE
        sta LINKS,x
        inx
        cpx #ROWS
        bne .row
        rts

; Pushes the rows from ROW on down by one, and blanks ROW.
openRow:
        ldx #ROWS - 1
.row:   cpx ROW
        beq clearRow
        asl LINKS,x
        lda LINKS - 1,x
        asl a
        ror LINKS,x
        txa
        tay
        dey
        jsr copyRow
        dex
        bpl .row

; Fills the row at a pointer with A. Changes Y.
        macro fillRow pointer
        ldy #LAST_COLUMN
..fill: sta (pointer),y
        dey
        sta (pointer),y
        dey
        sta (pointer),y
        dey
        sta (pointer),y
        dey
        bpl ..fill
        endm

; In: X = a row, which is kept.
clearRow:
        jsr pointAtRow
        lda #SPACE
        fillRow LINE
        lda TEXT_COLOUR
        fillRow LINE_COLOURS
        rts

; Copies row Y to row X. Keeps X.
copyRow:
        jsr pointAtRow
        lda ROW_LOW_BYTES,y
        sta SCRATCH
        lda ROW_PAGES,y
        pha
        ora SCREEN_PAGE
        jsr .copy
        lda LINE_COLOURS + 1
        sta LINE + 1
        pla
        ora #hi(COLOUR_RAM)
.copy:  sta SCRATCH + 1
        ldy #LAST_COLUMN
.cell:  lda (SCRATCH),y
        sta (LINE),y
        dey
        bpl .cell
        rts

; Fills 1000 cells with A. Changes X.
EIGHTH = ROWS * COLUMNS / 8
        macro fillScreen base
        ldx #EIGHTH - 1
..fill: sta base,x
        sta base + EIGHTH,x
        sta base + 2 * EIGHTH,x
        sta base + 3 * EIGHTH,x
        sta base + 4 * EIGHTH,x
        sta base + 5 * EIGHTH,x
        sta base + 6 * EIGHTH,x
        sta base + 7 * EIGHTH,x
        dex
        bpl ..fill
        endm

clearScreen:
        lda #$ff
        sta LINKS + ROWS
        lda SCREEN_PAGE
        cmp #hi(USUAL_SCREEN)
        beq .usual
        lda #0
        sta ROW
        jsr clearFromRow
        jmp homeCursor
.usual: lda #SPACE
        fillScreen USUAL_SCREEN
        lda TEXT_COLOUR
        fillScreen COLOUR_RAM
        ldx #ROWS - 1
.link:  lda ROW_PAGES,x
        ora #hi(USUAL_SCREEN) | STARTS_LINE
        sta LINKS,x
        dex
        bpl .link
        jmp homeCursor
