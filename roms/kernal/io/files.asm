; The table of logical files. A routine that fails returns carry set and the error number in A.

; OPEN. In: what SETLFS and SETNAM set. Changes A, X, Y.
openFile:
        lda FILE_NUMBER
        beq .numberZero
        jsr findFile
        bpl .alreadyOpen
        ldx OPEN_COUNT
        cpx #MAX_FILES
        bcs .full
        inc OPEN_COUNT
        sta FILE_NUMBERS,x
        lda SECONDARY
        ora #BUS_CHANNEL
        sta SECONDARY
        sta FILE_SECONDARIES,x
        lda DEVICE
        sta FILE_DEVICES,x
        beq .opened
        cmp #SCREEN_DEVICE
        beq .opened
        bcc .belowScreen
        lda SECONDARY
        bmi .opened
        lda NAME_LENGTH
        beq .opened
        jsr openOnBus
        bmi .absent
.opened:
        clc
        rts
.belowScreen:
        cmp #RS232_DEVICE
        bne .absent             ; there is no tape
        jmp openRs232
.absent:
        jmp failNotPresent
.numberZero:
        lda #NOT_INPUT_FILE
        bne .fail
.alreadyOpen:
        lda #FILE_OPEN
        bne .fail
.full:  lda #TOO_MANY_FILES
.fail:  jmp fail

; CLOSE. In: A = the file number, which need not be open. Changes A, X.
closeFile:
        jsr searchFiles
        bmi .done
        jsr recallFile
        cmp #FIRST_BUS_DEVICE
        bcc .notOnBus
        bit SECONDARY
        bmi .remove
        jsr closeOnBus
.remove:
        tya
        pha
        dec OPEN_COUNT
        ldy OPEN_COUNT          ; the last entry fills the gap
        lda FILE_NUMBERS,y
        sta FILE_NUMBERS,x
        lda FILE_DEVICES,y
        sta FILE_DEVICES,x
        lda FILE_SECONDARIES,y
        sta FILE_SECONDARIES,x
        pla
        tay
.done:  clc
        rts
.notOnBus:
        cmp #RS232_DEVICE
        bne .remove
        jsr .remove
        jmp closeRs232

; Clears STATUS too.
findFile:
        ldx #0
        stx STATUS

; In: A = a file number, which is kept. Out: X = its place in the table, or N set if it is not open.
searchFiles:
        ldx OPEN_COUNT
.next:  dex
        bmi .done
        cmp FILE_NUMBERS,x
        bne .next
.done:  rts

; Makes a file the current one. In: X = its place in the table. Out: A = its device, and its flags.
recallFile:
        sta FILE_NUMBER
        lda FILE_SECONDARIES,x
        sta SECONDARY
        lda FILE_DEVICES,x
        sta DEVICE
        rts
