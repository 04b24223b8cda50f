; The Commodore bus, reached through the byte-wide port. These routines keep X and Y.
BUS_LISTEN = $20
BUS_UNLISTEN = $3f
BUS_TALK = $40
BUS_UNTALK = $5f
BUS_CHANNEL = $60
BUS_CLOSE = $e0
BUS_OPEN = $f0

untalk: lda #BUS_UNTALK
        bne sendCommand
unlisten:
        lda #BUS_UNLISTEN
        bne sendCommand

; TALK and LISTEN. In: A = the device.
talk:   ora #BUS_TALK
        bne sendCommand
listen: ora #BUS_LISTEN

; SECOND and TKSA too. In: A. Out: A = STATUS, and its flags; carry clear.
; Programs count on bus traffic to enable interrupts.
sendCommand:
        sta BUS_COMMAND
        cli
noteBusStatus:
        lda BUS_STATUS
        ora STATUS
        sta STATUS
        clc
        rts

; ACPTR. Out: A and its flags, carry clear.
receiveByte:
        lda BUS_DATA
        bit BUS_STATUS
        bvs keepAndNoteStatus   ; every status after a read has this bit
        ora #0
        clc
        rts

; CIOUT. In: A, which is kept. Out: carry clear.
sendByte:
        sta BUS_DATA
        bit BUS_STATUS
        bmi keepAndNoteStatus
        clc
        rts
keepAndNoteStatus:
        pha
        jsr noteBusStatus
        pla
        rts

; Makes DEVICE listen. In: A = a secondary command. Out: N set if the device is not there.
listenOnChannel:
        pha
        lda DEVICE
        jsr listen
        pla
        jmp sendCommand

; Opens channel SECONDARY of DEVICE under NAME. Out: N set if the device is not there. Changes A, Y.
openOnBus:
        lda #0
        sta STATUS
        lda SECONDARY
        ora #BUS_OPEN
        jsr listenOnChannel
        bmi .done
        ldy #0
.letter:
        lda (NAME),y
        sta BUS_DATA
        iny
        cpy NAME_LENGTH
        bne .letter
        beq unlisten
.done:  rts

; Closes channel SECONDARY of DEVICE. Out: carry clear.
closeOnBus:
        lda SECONDARY
        and #$0f
        ora #BUS_CLOSE
        jsr listenOnChannel
        jmp unlisten
