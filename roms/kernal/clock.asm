; The jiffy clock and the STOP key.
JIFFIES_PER_DAY = 24 * 60 * 60 * 60

; UDTIM. Changes A.
tickClock:
        inc JIFFIES + 2
        bne .counted
        inc JIFFIES + 1
        bne .counted
        inc JIFFIES
.counted:
        lda JIFFIES
        cmp #JIFFIES_PER_DAY >> 16
        bcc senseStopKey
        lda #lo(JIFFIES_PER_DAY)
        cmp JIFFIES + 2
        lda #(JIFFIES_PER_DAY >> 8) & $ff
        sbc JIFFIES + 1
        lda #JIFFIES_PER_DAY >> 16
        sbc JIFFIES
        bcs senseStopKey
        lda #0
        sta JIFFIES
        sta JIFFIES + 1
        sta JIFFIES + 2
senseStopKey:
        lda KEY_SENSE
        sta STOP_KEYS
        rts

; RDTIM. Out: A, X, Y = the clock, lowest byte first.
readClock:
        sei
        ldy JIFFIES
        ldx JIFFIES + 1
        lda JIFFIES + 2
        cli
        rts

; SETTIM. In: as readClock gives it.
setClock:
        sei
        sty JIFFIES
        stx JIFFIES + 1
        sta JIFFIES + 2
        cli
        rts

; STOP. Out: Z set if the key is down; then the channels are reset and typed keys dropped. Changes A, X.
checkStop:
        lda STOP_KEYS
        cmp #STOP_ALONE
        bne .done
        jsr CLRCHN
        lda #0
        sta KEY_COUNT
        sec
.done:  rts
