; The autostart: loads the disk's first file and starts its SYS line.
PROGRAM = $0801
NUMBER = $14

startShell:
        lda BUS_OPTIONS
        lsr a
        bcc ready
        ldx #8
        ldy #0
        jsr SETLFS
        lda #1
        ldx #lo(.any)
        ldy #hi(.any)
        jsr SETNAM
        lda #0
        ldx #lo(PROGRAM)
        ldy #hi(PROGRAM)
        jsr LOAD
        bcs ready
        ldy #4
.skip:  iny
        lda PROGRAM,y
        cmp #'0'
        bcc .skip
.digit: and #$0f
        ldx NUMBER
        stx SCRATCH
        ldx NUMBER + 1
        stx SCRATCH + 1
        sta NUMBER
        lda #0
        sta NUMBER + 1
        ldx #10
.add:   clc
        lda NUMBER
        adc SCRATCH
        sta NUMBER
        lda NUMBER + 1
        adc SCRATCH + 1
        sta NUMBER + 1
        dex
        bne .add
        iny
        lda PROGRAM,y
        cmp #'0'
        bcs .digit
        jmp (NUMBER)
.any:   db "*"

ready:  jsr CHRIN
        jmp ready
