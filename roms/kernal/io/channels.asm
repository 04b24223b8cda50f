; The input and the output channel, and characters through them.

; CHRIN. Out: A and its flags, carry clear. Keeps X and Y.
readCharacter:
        lda INPUT_DEVICE
        cmp #FIRST_BUS_DEVICE
        bcc .editor
        lda STATUS
        bne .ended
        lda BUS_DATA
        pha
        lda BUS_STATUS
        sta STATUS
        pla
        clc
        rts
.ended: lda #CR
        clc
        rts
.editor:
        cmp #RS232_DEVICE
        beq .rs232
        jmp readFromEditor
.rs232: jmp readFromRs232

; GETIN. Out: A and its flags (0 if no key waits), carry clear. Changes X, Y.
getCharacter:
        lda INPUT_DEVICE
        bne .device
        lda KEY_COUNT
        beq .none
        jmp takeKey
.none:  clc
        rts
.device:
        cmp #RS232_DEVICE
        bne readCharacter
        jmp takeFromRs232

; CHKIN. In: X = the file number. Changes A, X.
selectInput:
        txa
        jsr findFile
        bmi failNotOpen
        jsr recallFile
        beq .select
        cmp #SCREEN_DEVICE
        beq .select
        bcc .belowScreen
        ora #BUS_TALK
        jsr addressChannel
        bmi failNotPresent
        lda DEVICE
.select:
        sta INPUT_DEVICE
        clc
        rts
.belowScreen:
        cmp #RS232_DEVICE
        bne failNotPresent
        jmp listenToRs232

; CHKOUT. In: X = the file number. Changes A, X.
selectOutput:
        txa
        jsr findFile
        bmi failNotOpen
        jsr recallFile
        beq .keyboard
        cmp #SCREEN_DEVICE
        beq .select
        bcc .belowScreen
        ora #BUS_LISTEN
        jsr addressChannel
        bmi failNotPresent
        lda DEVICE
.select:
        sta OUTPUT_DEVICE
        clc
        rts
.belowScreen:
        cmp #RS232_DEVICE
        bne failNotPresent
        jmp talkToRs232
.keyboard:
        lda #NOT_OUTPUT_FILE
        jmp fail

failNotOpen:
        lda #FILE_NOT_OPEN
        jmp fail
failNotPresent:
        lda #DEVICE_NOT_PRESENT
        jmp fail

; Sends a TALK or LISTEN command, and SECONDARY if there is one. In: A. Out: N set if the device is not there.
addressChannel:
        sta BUS_COMMAND
        lda SECONDARY
        bmi .sent
        sta BUS_COMMAND
.sent:  cli
        lda BUS_STATUS
        ora STATUS
        sta STATUS
        rts

; CLALL. The devices are not told. Changes A, X.
forgetFiles:
        lda #0
        sta OPEN_COUNT

; CLRCHN. Out: A = 0. Changes X.
resetChannels:
        ldx #SCREEN_DEVICE
        cpx OUTPUT_DEVICE
        bcs .input
        jsr unlisten
.input: cpx INPUT_DEVICE
        bcs .reset
        jsr untalk
.reset: stx OUTPUT_DEVICE
        lda #KEYBOARD_DEVICE
        sta INPUT_DEVICE
        rts
