; The READY prompt. It knows just enough of BASIC to load and start a program.
        include "variables.asm"

startShell:
        setWord PROGRAM_START, PROGRAM
        lda #0
        sta PROGRAM - 1
        jsr emptyProgram
        lda BUS_OPTIONS
        lsr a
        bcc .greet
        lda #DIRECT
        sta LINE_NUMBER + 1
        setWord TEXT, AUTOSTART
        jmp nextStatement
.greet: say BANNER

ready:  ldx #$ff
        txs
        say READY
readCommand:
        lda #SHOW_PROGRESS
        sta MESSAGE_MODE
        lda #DIRECT
        sta LINE_NUMBER + 1
        ldx #0
.read:  jsr CHRIN
        cmp #CR
        beq .entered
        sta TYPED_LINE,x
        cpx #LAST_LINKED_COLUMN + 1     ; a program may have redirected CHRIN to something longer
        bcs .read
        inx
        bne .read
.entered:
        jsr CHROUT
        lda #0
        sta TYPED_LINE,x
        jsr tokenise
        setWord TEXT, TYPED_LINE
        jsr peekByte
        beq readCommand
        jmp nextStatement

; With progress messages off, LOAD also runs the program.
AUTOSTART:
        db TOKEN_LOAD, QUOTE, "*", QUOTE, ",8", 0

BANNER: db CR, "   **** C64CPM  KERNAL AND SHELL ****", CR, CR
        db " TO START CP/M: LOAD ", QUOTE, "*", QUOTE, ",8 AND THEN RUN", CR, 0
READY:  db CR, "READY.", CR, 0

        include "keywords.asm"
        include "parse.asm"
        include "statements.asm"
        include "list.asm"
        include "output.asm"
