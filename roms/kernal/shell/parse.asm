; Reads the text of a statement. These routines change A and Y, and those that read a number X too.

; Steps over one byte, then as peekByte.
skipByte:
        incrementWord TEXT

; Out: A = the next byte that is no space, Z set if it ends the statement; Y = 0.
peekByte:
        ldy #0
        lda (TEXT),y
        cmp #SPACE
        beq skipByte
        cmp #':'
        beq .done
        cmp #0
.done:  rts

; Out: A = the very next byte, and its flags; Y = 0.
takeByte:
        ldy #0
        lda (TEXT),y
        incrementWord TEXT
        cmp #0
        rts

; Takes the byte that must come next. In: A.
expect: sta SCRATCH
        jsr peekByte
        cmp SCRATCH
        beq skipByte
unexpected:
        jsr peekByte
        bne beyondShell
        jmp failSyntax

expectEnd:
        jsr peekByte
        beq peekByte.done
beyondShell:
        jmp failNeedsBasic

; Reads a number, PEEK(value) or (value). Out: NUMBER.
readValue:
        tsx
        cpx #$40                ; the stack must hold the nesting
        bcc beyondShell
        jsr peekByte
        cmp #'('
        beq .bracketed
        cmp #TOKEN_PEEK
        beq .peek
        jsr peekDigit
        bcs unexpected
        bcc readNumber
.peek:  jsr skipByte
        jsr .bracketed
        lda (NUMBER),y
        sta NUMBER
        sty NUMBER + 1
        rts
.bracketed:
        lda #'('
        jsr expect
        jsr readValue
        lda #')'
        bne expect

; Reads a comma and a value below 256. Out: A.
readByteArgument:
        lda #','
        jsr expect
        jsr readValue
        lda NUMBER + 1
        bne tooLarge
        lda NUMBER
        rts

; Out: carry clear and A = its value, if a digit comes next.
peekDigit:
        jsr peekByte
        eor #'0'
        cmp #10
        rts

; Reads digits, of which there may be none. Out: NUMBER.
readNumber:
        lda #0
        sta NUMBER
        sta NUMBER + 1
.digit: jsr peekDigit
        bcs .done
        ldy #0
        ldx #10                 ; Y/A = the digit + 10 x NUMBER
.add:   adc NUMBER
        pha
        tya
        adc NUMBER + 1
        bcs tooLarge
        tay
        pla
        dex
        bne .add
        sta NUMBER
        sty NUMBER + 1
        jsr skipByte
        jmp .digit
.done:  rts

tooLarge:
        jmp failQuantity

; With TEXT at the start of a program's line: reads its head. Out: LINE_NUMBER, or Z set at the program's end.
; Links are not followed, since they are wrong in a directory and in a program that was saved from elsewhere.
enterLine:
        lda TEXT + 1
        cmp #hi(PROGRAM_LIMIT)
        beq .done
        jsr takeByte
        jsr takeByte
        beq .done
        jsr takeByte
        sta LINE_NUMBER
        jsr takeByte
        sta LINE_NUMBER + 1
        iny
.done:  rts

; Moves TEXT to the start of the next line.
skipLine:
        jsr takeByte
        bne skipLine
        rts
