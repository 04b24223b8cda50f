; The shell's messages. All output goes through the jump table, where the host and other programs can see it.

; In: A/X = the address of a text that ends with 0. Changes A, Y.
printText:
        sta KEYWORD
        stx KEYWORD + 1
        ldy #0
.next:  lda (KEYWORD),y
        beq .done
        jsr CHROUT
        iny
        bne .next
.done:  rts

printLineNumber:
        lda LINE_NUMBER
        ldx LINE_NUMBER + 1

; In: A/X = a number. Changes A, X, Y.
printNumber:
        sta DIGITS
        stx DIGITS + 1
        ldy #0
.divide:
        lda #0
        ldx #16
.bit:   asl DIGITS
        rol DIGITS + 1
        rol a
        cmp #10
        bcc .shifted
        sbc #10
        inc DIGITS
.shifted:
        dex
        bne .bit
        pha
        iny
        lda DIGITS
        ora DIGITS + 1
        bne .divide
.digit: pla
        ora #'0'
        jsr CHROUT
        dey
        bne .digit
        rts

; An entry that reports an error and goes back to the prompt.
        macro failure text
        jsr reportError
        db text, 0
        endm

failSyntax:
        failure "SYNTAX"
failQuantity:
        failure "ILLEGAL QUANTITY"
failLoad:
        failure "LOAD"

; In: A = an error number of LOAD.
failInKernal:
        cmp #STOPPED
        beq reportBreak
        cmp #FILE_NOT_FOUND
        bne .device
        failure "FILE NOT FOUND"
.device:
        cmp #DEVICE_NOT_PRESENT
        bne .name
        failure "DEVICE NOT PRESENT"
.name:  cmp #MISSING_NAME
        bne .illegal
        failure "MISSING FILE NAME"
.illegal:
        failure "ILLEGAL DEVICE NUMBER"

reportBreak:
        say BREAK
        jmp reportPlace

; The text follows the call.
reportError:
        say ERROR_START
        pla
        clc
        adc #1
        tay
        pla
        adc #0
        tax
        tya
        jsr printText
        say ERROR_END
reportPlace:
        jsr printPlace
        jmp ready

failNeedsBasic:
        say NEEDS_BASIC
        jsr printPlace
        say USE_ROMS
        jmp ready

; Names the line, if a program runs. Changes A, X, Y.
printPlace:
        lda LINE_NUMBER + 1
        cmp #DIRECT
        beq .done
        say IN_LINE
        jmp printLineNumber
.done:  rts

BREAK:  db CR, "BREAK", 0
ERROR_START:
        db CR, "?", 0
ERROR_END:
        db "  ERROR", 0
IN_LINE:
        db " IN ", 0
NEEDS_BASIC:
        db CR, "?NEEDS A BASIC ROM", 0
USE_ROMS:
        db CR, "START C64CPM WITH --ROMS FOLDER", 0
