; BASIC's keywords, which a program stores as tokens. LIST needs them all.
FIRST_TOKEN = $80
TOKEN_END = $80
TOKEN_RUN = $8a
TOKEN_REM = $8f
TOKEN_LOAD = $93
TOKEN_POKE = $97
TOKEN_PRINT = $99
TOKEN_LIST = $9b
TOKEN_SYS = $9e
TOKEN_NEW = $a2
TOKEN_PLUS = $aa
TOKEN_MINUS = $ab
TOKEN_LESS = $b3                ; the last operator
TOKEN_PEEK = $c2
LAST_TOKEN = $cb

; In the order of their tokens, each ended by a space.
KEYWORDS:
        db "END FOR NEXT DATA INPUT# INPUT DIM READ LET GOTO RUN IF RESTORE GOSUB RETURN REM "
        db "STOP ON WAIT LOAD SAVE VERIFY DEF POKE PRINT# PRINT CONT LIST CLR CMD SYS OPEN "
        db "CLOSE GET NEW TAB( TO FN SPC( THEN NOT STEP + - * / ^ AND "
        db "OR > = < SGN INT ABS USR FRE POS SQR RND LOG EXP COS SIN "
        db "TAN ATN PEEK LEN STR$ VAL ASC CHR$ LEFT$ RIGHT$ MID$ GO "

; Moves KEYWORD on by one word. Changes A, Y.
nextKeyword:
        ldy #0
.skip:  lda (KEYWORD),y
        incrementWord KEYWORD
        cmp #SPACE
        bne .skip
        rts

; In: A = a token. Changes A, X, Y.
printKeyword:
        tax
        setWord KEYWORD, KEYWORDS
.find:  cpx #FIRST_TOKEN
        beq .found
        jsr nextKeyword
        dex
        bne .find
.found: ldy #0
.letter:
        lda (KEYWORD),y
        cmp #SPACE
        beq nextKeyword
        jsr CHROUT
        iny
        bne .letter

; Replaces the keywords of TYPED_LINE by their tokens. Changes A, X, Y.
tokenise:
        setWord TEXT, TYPED_LINE
        ldx #0
        stx IN_QUOTES
.next:  ldy #0
        lda (TEXT),y
        jsr noteQuote
        bmi .store
        cmp #'?'
        bne .word
        lda #TOKEN_PRINT
        bne .store
.word:  jsr matchKeyword
.store: sta TYPED_LINE,x
        inx
.skip:  inc TEXT
        dey
        bpl .skip
        cmp #0
        bne .next
        rts

; Follows the quotation marks of a line. In: A = its next character, which is kept. Out: N set within quotes.
noteQuote:
        cmp #QUOTE
        bne .test
        lda IN_QUOTES
        eor #$80
        sta IN_QUOTES
        lda #QUOTE
.test:  bit IN_QUOTES
        rts

; Looks for a keyword at TEXT, which a shifted letter may cut short.
; Out: A = its token, or else the character; Y = the length less 1. Keeps X.
matchKeyword:
        setWord KEYWORD, KEYWORDS
        lda #FIRST_TOKEN
        sta NUMBER
.word:  ldy #0
.letter:
        lda (KEYWORD),y
        cmp #SPACE
        beq .whole
        eor (TEXT),y
        bne .differs
        iny
        bne .letter
.whole: dey
.found: lda NUMBER
        rts
.differs:
        cpy #0
        beq .other
        cmp #SHIFTED
        beq .found
.other: jsr nextKeyword
        inc NUMBER
        lda NUMBER
        cmp #LAST_TOKEN + 1
        bne .word
        lda (TEXT),y
        rts
