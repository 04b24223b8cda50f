; Reset, and the four steps of it that programs can also call.
JIFFY_CYCLES_NTSC = 17045
JIFFY_CYCLES_PAL = 16421
PAL_ONLY_LINE = 264
LIGHT_BLUE = 14
BLUE = 6

reset:  sei
        cld
        ldx #$ff
        txs
        jsr initChips
        jsr initMemory
        jsr restoreVectors
        jsr initScreen
        cli
        jmp startShell

; IOINIT. Changes A, X.
initChips:
        lda #$7f
        sta CIA1 + CIA_INTERRUPTS
        sta CIA2 + CIA_INTERRUPTS
        sta KEY_SELECT
        lda #$08                ; stopped, one-shot
        sta CIA1 + CIA_CONTROL_B
        sta CIA2 + CIA_CONTROL_A
        sta CIA2 + CIA_CONTROL_B
        ldx #0
        stx SID_VOLUME
        stx RS232_ACTIVITY
        stx CIA1 + CIA_DIRECTION_B
        stx CIA2 + CIA_DIRECTION_B
        dex
        stx CIA1 + CIA_DIRECTION_A
        lda #$07                ; the VIC-II sees the first 16K; the serial lines are released
        sta CIA2 + CIA_PORT_A
        lda #$3f
        sta CIA2 + CIA_DIRECTION_A
        lda #$37                ; ROMs and I/O in
        sta CPU_PORT
        lda #$2f
        sta CPU_PORT_DIRECTION

; Sixty interrupts a second. Changes A, X.
startJiffyTimer:
        lda #lo(JIFFY_CYCLES_NTSC)
        ldx #hi(JIFFY_CYCLES_NTSC)
        lsr IS_PAL
        bcc .chosen
        lda #lo(JIFFY_CYCLES_PAL)
        ldx #hi(JIFFY_CYCLES_PAL)
.chosen:
        rol IS_PAL
        sta CIA1 + CIA_TIMER_A
        stx CIA1 + CIA_TIMER_A + 1
        lda #$81                ; timer A interrupts
        sta CIA1 + CIA_INTERRUPTS
        lda #$11                ; load it and run on
        sta CIA1 + CIA_CONTROL_A
        rts

; RAMTAS. The RAM is known to be there, so none is tested. Changes A, X.
initMemory:
        lda #0
        ldx #$7f
.clear: sta $02,x
        sta $80,x
        sta $0200,x
        sta $0280,x
        sta $0300,x
        sta $0380,x
        dex
        bpl .clear
        inc CURSOR_HIDDEN
        lda #hi($0800)
        sta MEMORY_BOTTOM + 1
        lda #hi($a000)
        sta MEMORY_TOP + 1
        lda #hi(USUAL_SCREEN)
        sta SCREEN_PAGE
        setWord TAPE_BUFFER, $033c
        rts

; CINT. Changes A, X, Y.
initScreen:
        ldx #VIC_REGISTER_COUNT - 1
.register:
        lda VIC_DEFAULTS,x
        sta VIC,x
        dex
        bpl .register
        lda #0
        sta INPUT_DEVICE
        sta CASE_LOCKED
        sta BLINK_PHASE
        lda #SCREEN_DEVICE
        sta OUTPUT_DEVICE
        lda #LIGHT_BLUE
        sta TEXT_COLOUR
        sta COLOUR_UNDER_CURSOR
        lda #BLINK_JIFFIES
        sta BLINK_COUNTDOWN
        sta CURSOR_HIDDEN
        lda #10
        sta KEY_BUFFER_SIZE
        sta REPEAT_DELAY
        lda #REPEAT_JIFFIES
        sta REPEAT_COUNTDOWN
        setWord DECODE_VECTOR, decodeKey
        jsr clearScreen         ; first, so that at power-on most of the frame has passed
        jsr detectVideo
        jmp startJiffyTimer

; Sets IS_PAL by how far the raster counts. Changes A, X.
detectVideo:
        php
        sei
.upper: ldx #50                 ; four lines between looks, as NTSC has seven past 255
.pause: dex
        bne .pause
        bit VIC_CONTROL
        bpl .upper
.lower: lda VIC_RASTER
        bit VIC_CONTROL
        bpl .known
        cmp #lo(PAL_ONLY_LINE)
        bcc .lower
        inx
.known: stx IS_PAL
        plp
        rts

VIC_DEFAULTS:
        ds 17                   ; sprite positions
        db $9b, $37             ; text on, 25 rows; raster compare
        db 0, 0, 0              ; light pen; no sprites
        db $08, 0, $14          ; 40 columns; screen at $0400, upper case
        db $0f, 0               ; interrupts cleared and off
        ds 5                    ; sprite modes and collisions
        db LIGHT_BLUE, BLUE, 1, 2, 3, 4, 0      ; border, backgrounds, shared sprite colours
        db 1, 2, 3, 4, 5, 6, 7, 12              ; sprite colours
        assert $ - VIC_DEFAULTS == VIC_REGISTER_COUNT, "a VIC-II default is missing"
