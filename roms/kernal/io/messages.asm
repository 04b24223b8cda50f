; Error numbers, and the messages that SETMSG turns on.
STOPPED = 0
TOO_MANY_FILES = 1
FILE_OPEN = 2
FILE_NOT_OPEN = 3
FILE_NOT_FOUND = 4
DEVICE_NOT_PRESENT = 5
NOT_INPUT_FILE = 6
NOT_OUTPUT_FILE = 7
MISSING_NAME = 8
ILLEGAL_DEVICE = 9

; Ends a call with an error. In: A = its number. Out: the same, carry set. Keeps Y.
fail:   pha
        jsr CLRCHN
        bit MESSAGE_MODE
        bvc .quiet
        ldx #ERROR_MESSAGE - MESSAGES
        jsr printMessage
        pla
        pha
        ora #'0'
        jsr CHROUT
.quiet: pla
        sec
        rts

; The three announcements change A, X and Y.
announceLoad:
        ldx #LOADING_MESSAGE - MESSAGES
        lda VERIFYING
        beq .chosen
        ldx #VERIFYING_MESSAGE - MESSAGES
.chosen:
        bit MESSAGE_MODE
        bmi printMessage
        rts

announceSave:
        ldx #SAVING_MESSAGE - MESSAGES
        bne announceName
announceSearch:
        ldx #SEARCHING_MESSAGE - MESSAGES
announceName:
        bit MESSAGE_MODE
        bpl .done
        jsr printMessage
        ldy #0
.letter:
        lda (NAME),y
        jsr CHROUT
        iny
        cpy NAME_LENGTH
        bne .letter
.done:  rts

; In: X = a message's offset. Changes A, X.
printMessage:
        lda MESSAGES,x
        beq announceName.done
        jsr CHROUT
        inx
        bne printMessage

MESSAGES:
ERROR_MESSAGE:
        db CR, "I/O ERROR #", 0
SEARCHING_MESSAGE:
        db CR, "SEARCHING FOR ", 0
LOADING_MESSAGE:
        db CR, "LOADING", 0
VERIFYING_MESSAGE:
        db CR, "VERIFYING", 0
SAVING_MESSAGE:
        db CR, "SAVING ", 0
