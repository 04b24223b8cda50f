; LIST [first][-[last]]
doList: jsr readNumber
        jsr noteRangeEnd
        lda NUMBER
        pha
        lda NUMBER + 1
        pha
        jsr peekByte
        cmp #TOKEN_MINUS
        bne .ranged
        jsr skipByte
        jsr readNumber
        jsr noteRangeEnd
.ranged:
        jsr expectEnd
        pla
        sta NUMBER + 1
        pla
        sta NUMBER
        copyWord TEXT, PROGRAM_START
.line:  jsr enterLine
        beq .done
        jsr STOP
        beq .stopped
        compareWords RANGE_END, LINE_NUMBER
        bcc .done
        compareWords LINE_NUMBER, NUMBER
        bcs .show
        jsr skipLine
        beq .line
.show:  jsr listLine
        jmp .line
.done:  jmp ready
.stopped:
        lda #DIRECT
        sta LINE_NUMBER + 1
        jmp reportBreak

; Takes NUMBER as the last line to list; 0 stands for no limit. Changes A.
noteRangeEnd:
        copyWord RANGE_END, NUMBER
        ora NUMBER
        bne .done
        dec RANGE_END
        dec RANGE_END + 1
.done:  rts

; Prints LINE_NUMBER and the line at TEXT. Changes A, X, Y.
listLine:
        lda #CR
        jsr CHROUT
        jsr printLineNumber
        lda #SPACE
        sta IN_QUOTES           ; bit 7 is clear
.print: jsr CHROUT
.next:  jsr takeByte
        beq noteRangeEnd.done
        jsr noteQuote
        bmi .print
        cmp #FIRST_TOKEN
        bcc .print
        cmp #LAST_TOKEN + 1
        bcs .print
        jsr printKeyword
        jmp .next
