; The statements. Each is entered with TEXT after its token, and reads all its arguments before it acts.

        macro statement token, routine
        db token
        dw routine - 1
        endm

STATEMENTS:
        statement TOKEN_END, ready
        statement TOKEN_LIST, doList
        statement TOKEN_LOAD, doLoad
        statement TOKEN_NEW, doNew
        statement TOKEN_POKE, doPoke
        statement TOKEN_PRINT, doPrint
        statement TOKEN_REM, doRem
        statement TOKEN_RUN, doRun
        statement TOKEN_SYS, doSys
STATEMENT_BYTES = 3
LAST_STATEMENT = $ - STATEMENTS - STATEMENT_BYTES

nextStatement:
        jsr STOP
        beq .stopped
        jsr peekByte
        jsr takeByte
        beq endOfLine
        cmp #':'
        beq nextStatement
        ldx #LAST_STATEMENT
.find:  cmp STATEMENTS,x
        beq .found
        dex
        dex
        dex
        bpl .find
        jmp failNeedsBasic
.found: lda STATEMENTS + 2,x
        pha
        lda STATEMENTS + 1,x
        pha
        rts
.stopped:
        jmp reportBreak

doRem:  jsr skipLine
endOfLine:
        lda LINE_NUMBER + 1
        cmp #DIRECT
        bne runLine
finished:
        jmp ready

doRun:  jsr expectEnd
runProgram:
        lda #0
        sta MESSAGE_MODE
        jsr CLALL
        copyWord TEXT, PROGRAM_START
runLine:
        jsr enterLine
        bne nextStatement
        beq finished

doNew:  jsr expectEnd
        jsr emptyProgram
        jmp ready

; Changes A, Y.
emptyProgram:
        lda #0
        tay
        sta (PROGRAM_START),y
        iny
        sta (PROGRAM_START),y
        clc
        lda PROGRAM_START
        adc #2
        sta PROGRAM_END
        lda PROGRAM_START + 1
        adc #0
        sta PROGRAM_END + 1
        rts

; LOAD ["NAME"[,device[,secondary]]]
TAPE_DEVICE = 1
doLoad: lda #0
        sta NAME_LENGTH
        sta SECONDARY
        lda #TAPE_DEVICE
        sta DEVICE
        jsr peekByte
        beq .load
        jsr readName
        jsr peekByte
        beq .load
        jsr readByteArgument
        sta DEVICE
        jsr peekByte
        beq .load
        jsr readByteArgument
        sta SECONDARY
        jsr expectEnd
.load:  lda #0
        ldx PROGRAM_START
        ldy PROGRAM_START + 1
        jsr LOAD
        bcs .refused
        lda STATUS
        and #$ff - STATUS_END
        bne .broken
        stx PROGRAM_END
        sty PROGRAM_END + 1
        bit MESSAGE_MODE
        bpl runProgram          ; as in BASIC, a LOAD within a program chains
        jmp ready
.refused:
        jmp failInKernal
.broken:
        jmp failLoad

; Reads a name in quotes, of which the last may be left out. Out: NAME, NAME_LENGTH. Changes A, Y.
readName:
        cmp #QUOTE
        beq .quoted
        jmp failNeedsBasic
.quoted:
        jsr takeByte
        copyWord NAME, TEXT
.letter:
        lda (TEXT),y
        beq .done
        jsr takeByte
        cmp #QUOTE
        beq .done
        inc NAME_LENGTH
        bne .letter
.done:  rts

; POKE address,byte
doPoke: jsr readValue
        copyWord RANGE_END, NUMBER
        jsr readByteArgument
        jsr expectEnd
        lda NUMBER
        sta (RANGE_END),y
        jmp nextStatement

; PRINT PEEK(address), and more of them after semicolons
doPrint:
        jsr peekByte
        cmp #TOKEN_PEEK
        bne .beyond
        jsr readValue
        jsr peekByte
        beq .print
        cmp #';'
        bne .beyond
.print: lda #SPACE
        jsr CHROUT
        lda NUMBER
        ldx NUMBER + 1
        jsr printNumber
        lda #CURSOR_RIGHT
        jsr CHROUT
        jsr peekByte
        beq .endLine
        jsr skipByte
        bne doPrint
        beq .done
.endLine:
        lda #CR
        jsr CHROUT
.done:  jmp nextStatement
.beyond:
        jmp failNeedsBasic

; SYS address. What follows it may be for the routine to read, so only the rest of a formula is refused.
doSys:  jsr readValue
        jsr peekByte
        cmp #'.'
        beq doPrint.beyond
        cmp #TOKEN_PLUS
        bcc .call
        cmp #TOKEN_LESS + 1
        bcc doPrint.beyond
.call:  lda SYS_FLAGS
        pha
        lda SYS_A
        ldx SYS_X
        ldy SYS_Y
        plp
        jsr .routine
        php
        sta SYS_A
        stx SYS_X
        sty SYS_Y
        pla
        sta SYS_FLAGS
        cld
        jmp nextStatement
.routine:
        jmp (NUMBER)
