; LOAD, VERIFY and SAVE on the bus.
LOAD_CHANNEL = BUS_CHANNEL | 0
SAVE_CHANNEL = BUS_CHANNEL | 1

; LOAD. In: A = 0 to load or 1 to verify; X/Y = where to, if the secondary address is 0.
; Out: X/Y = the address after the last byte.
prepareLoad:
        stx LOAD_ADDRESS
        sty LOAD_ADDRESS + 1
        jmp (LOAD_VECTOR)

loadFile:
        sta VERIFYING
        jsr checkDeviceAndName
        bcs .fail
        jsr announceSearch
        ldx SECONDARY
        lda #LOAD_CHANNEL
        sta SECONDARY
        jsr openOnBus
        bmi .absent
        lda DEVICE
        ora #BUS_TALK
        jsr addressChannel
        jsr receiveByte
        sta END_ADDRESS
        jsr receiveByte
        sta END_ADDRESS + 1
        lda STATUS
        and #STATUS_TIMEOUT
        bne .notFound
        txa
        bne .placed
        copyWord END_ADDRESS, LOAD_ADDRESS
.placed:
        jsr announceLoad
        jsr receiveFile
        php
        jsr untalk
        jsr closeOnBus
        plp
        lda #STOPPED
        ldx END_ADDRESS
        ldy END_ADDRESS + 1
        rts
.absent:
        jmp failNotPresent
.notFound:
        jsr untalk              ; no CLOSE, which would wipe the drive's error message
        lda #FILE_NOT_FOUND
.fail:  jmp fail

; Stores or compares the talker's bytes from END_ADDRESS on. Out: carry set if STOP ended it. Changes A, X, Y.
receiveFile:
        ldy #0
        lda STATUS
        bne .done
.byte:  lda BUS_DATA
        ldx VERIFYING
        bne .verify
        sta (END_ADDRESS),y
.next:  inc END_ADDRESS
        beq .nextPage
.more:  lda BUS_STATUS
        beq .byte
.done:  jmp noteBusStatus
.verify:
        cmp (END_ADDRESS),y
        beq .next
        lda #STATUS_MISMATCH
        sta STATUS
        bne .next
.nextPage:
        inc END_ADDRESS + 1
        jsr STOP
        bne .more
        sec
        rts

; SAVE. In: A = the zero-page address of the start address, X/Y = the address after the last byte.
prepareSave:
        stx END_ADDRESS
        sty END_ADDRESS + 1
        tax
        lda 0,x
        sta START_ADDRESS
        lda 1,x
        sta START_ADDRESS + 1
        jmp (SAVE_VECTOR)

saveFile:
        jsr checkDeviceAndName
        bcs loadFile.fail
        lda #SAVE_CHANNEL
        sta SECONDARY
        jsr openOnBus
        bmi loadFile.absent
        jsr announceSave
        lda #SAVE_CHANNEL
        jsr listenOnChannel
        jsr sendFile
        php
        jsr unlisten
        jsr closeOnBus
        plp
        lda #STOPPED
        rts

; Sends START_ADDRESS and the bytes from there on. Out: carry set if STOP ended it. Changes A, X, Y.
sendFile:
        lda START_ADDRESS
        sta SAVE_POINTER
        sta BUS_DATA
        lda START_ADDRESS + 1
        sta SAVE_POINTER + 1
        sta BUS_DATA
        ldy #0
.byte:  lda SAVE_POINTER
        cmp END_ADDRESS
        lda SAVE_POINTER + 1
        sbc END_ADDRESS + 1
        bcs receiveFile.done
        lda (SAVE_POINTER),y
        sta BUS_DATA
        inc SAVE_POINTER
        bne .byte
        inc SAVE_POINTER + 1
        jsr STOP
        bne .byte
        sec
        rts

; Out: carry set and A = the error, unless DEVICE is on the bus and there is a name. Clears STATUS.
checkDeviceAndName:
        lda #0
        sta STATUS
        lda #ILLEGAL_DEVICE
        ldx DEVICE
        cpx #FIRST_BUS_DEVICE
        bcs .onBus
        dex
        bne .refuse
        lda #DEVICE_NOT_PRESENT ; the tape
.refuse:
        sec
        rts
.onBus: lda #MISSING_NAME
        ldx NAME_LENGTH
        beq .refuse
        clc
        rts
