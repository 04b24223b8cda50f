; The KERNAL's variables. Programs read and write them, so each has the address that C64 memory maps give.

; Input and output
STATUS = $90                    ; ST
STATUS_TIMEOUT = $02
STATUS_MISMATCH = $10
STATUS_END = $40
STOP_KEYS = $91                 ; the keys of STOP's group at the last jiffy
VERIFYING = $93
SAVED_Y = $97                   ; while a character is printed, sent or taken
OPEN_COUNT = $98
INPUT_DEVICE = $99
OUTPUT_DEVICE = $9a
MESSAGE_MODE = $9d              ; bit 7 shows progress messages, bit 6 errors
JIFFIES = $a0                   ; three bytes, highest first
SCRATCH = $a3                   ; two bytes that no routine keeps across a call
SAVE_POINTER = $ac
END_ADDRESS = $ae
TAPE_BUFFER = $b2
NAME_LENGTH = $b7
FILE_NUMBER = $b8
SECONDARY = $b9
DEVICE = $ba
NAME = $bb
START_ADDRESS = $c1
LOAD_ADDRESS = $c3
MAX_FILES = 10
FILE_NUMBERS = $0259
FILE_DEVICES = $0263
FILE_SECONDARIES = $026d
MEMORY_BOTTOM = $0281
MEMORY_TOP = $0283
TIMEOUT_FLAG = $0285
IS_PAL = $02a6

KEYBOARD_DEVICE = 0
RS232_DEVICE = 2
SCREEN_DEVICE = 3
FIRST_BUS_DEVICE = 4

; The keyboard
LAST_KEY = $c5
KEY_COUNT = $c6
CURRENT_KEY = $cb
NO_KEY = $40
KEY_TABLE = $f5
KEY_BUFFER = $0277
KEY_BUFFER_SIZE = $0289
REPEAT_MODE = $028a             ; bit 7: all keys repeat; else bit 6: none does
REPEAT_COUNTDOWN = $028b
REPEAT_DELAY = $028c
MODIFIERS = $028d
SHIFT_DOWN = 1
COMMODORE_DOWN = 2
CONTROL_DOWN = 4
LAST_MODIFIERS = $028e
DECODE_VECTOR = $028f
CASE_LOCKED = $0291             ; bit 7

; The screen editor. A line is one row of the screen, or two linked rows.
REVERSE_MODE = $c7
INPUT_END = $c8                 ; the column after the last character to hand over
INPUT_ROW = $c9                 ; where the cursor stood when input began
INPUT_COLUMN = $ca
CURSOR_HIDDEN = $cc
BLINK_COUNTDOWN = $cd
UNDER_CURSOR = $ce
BLINK_PHASE = $cf               ; bit 0 is set while the cursor shows
LINE_ENTERED = $d0              ; not 0 while CHRIN hands over a line
LINE = $d1                      ; the address of the cursor's line
COLUMN = $d3                    ; within the line: 0 to 79
QUOTE_MODE = $d4
LINE_END = $d5                  ; the line's last column: 39 or 79
ROW = $d6
LAST_CHARACTER = $d7
INSERT_COUNT = $d8
LINKS = $d9                     ; for each row and one more: its page, and STARTS_LINE
STARTS_LINE = $80
LINE_COLOURS = $f3
TEXT_COLOUR = $0286
COLOUR_UNDER_CURSOR = $0287
SCREEN_PAGE = $0288
TYPING = $0292                  ; not 0: a line that grows pushes the rows below it down
SCROLL_ROWS = $02a5

; The vectors
VECTORS = $0314
VECTOR_BYTES = 32
IRQ_VECTOR = $0314
BRK_VECTOR = $0316
NMI_VECTOR = $0318
OPEN_VECTOR = $031a
CLOSE_VECTOR = $031c
CHKIN_VECTOR = $031e
CHKOUT_VECTOR = $0320
CLRCHN_VECTOR = $0322
CHRIN_VECTOR = $0324
CHROUT_VECTOR = $0326
STOP_VECTOR = $0328
GETIN_VECTOR = $032a
CLALL_VECTOR = $032c
LOAD_VECTOR = $0330
SAVE_VECTOR = $0332

STACK = $0100

; Stores a constant word. Changes A.
        macro setWord place, value
        lda #lo(value)
        sta place
        lda #hi(value)
        sta place + 1
        endm

        macro incrementWord place
        inc place
        bne ..done
        inc place + 1
..done:
        endm

; Changes A.
        macro copyWord target, source
        lda source
        sta target
        lda source + 1
        sta target + 1
        endm
