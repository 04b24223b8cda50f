; The shell's variables, at the addresses where BASIC keeps the same things.
NUMBER = $14
IN_QUOTES = $0f
KEYWORD = $22                   ; points into KEYWORDS
PROGRAM_START = $2b
PROGRAM_END = $2d
LINE_NUMBER = $39
DIRECT = $ff                    ; as the high byte of LINE_NUMBER: no program runs
RANGE_END = $49
DIGITS = $62                    ; two bytes, while a number is printed
TEXT = $7a                      ; the next byte of the command or program
TYPED_LINE = $0200
SYS_A = $030c
SYS_X = $030d
SYS_Y = $030e
SYS_FLAGS = $030f

PROGRAM = $0801
PROGRAM_LIMIT = $a000
SHOW_PROGRESS = $80             ; in MESSAGE_MODE

; Prints a text that ends with 0. Changes A, X, Y.
        macro say text
        lda #lo(text)
        ldx #hi(text)
        jsr printText
        endm

; Out: carry set if the first word is at least the second. Changes A.
        macro compareWords first, second
        lda first
        cmp second
        lda first + 1
        sbc second + 1
        endm
