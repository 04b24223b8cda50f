; The key scan and the key buffer. A key's number is 8 x its group + its bit.
FIRST_REPEAT_JIFFIES = 16
REPEAT_JIFFIES = 4
NO_CHARACTER = $ff

; SCNKEY. Changes A, X, Y. Interrupts wait, since their own scan would change the selected group.
scanKeys:
        php
        sei
        ldx #0
        stx KEY_SELECT
        stx MODIFIERS
        lda #NO_KEY
        sta CURRENT_KEY
        ldy KEY_SENSE
        iny
        bne .keyIsDown
        sta LAST_KEY
        stx LAST_MODIFIERS
        lda #STOP_GROUP
        sta KEY_SELECT
        plp
        rts
.keyIsDown:
        lda GROUP_SELECTORS,x
        sta KEY_SELECT
        lda KEY_SENSE
        eor #$ff
        beq .nextGroup
        jsr noteKeys
.nextGroup:
        inx
        cpx #8
        bne .keyIsDown          ; the last group is STOP's
        jsr .decode
        plp
        rts
.decode:
        jmp (DECODE_VECTOR)

GROUP_SELECTORS:
        db $fe, $fd, $fb, $f7, $ef, $df, $bf, STOP_GROUP
GROUP_FIRST_KEYS:
        db 0, 8, 16, 24, 32, 40, 48, 56

; Adds modifiers to MODIFIERS. Of the other keys, the highest number ends up in CURRENT_KEY.
; In: X = the group, A = a set bit for each key that is down. Keeps X.
noteKeys:
        ldy GROUP_FIRST_KEYS,x
.find:  lsr a
        bcs .down
.next:  iny
        bne .find
.down:  pha
        lda PLAIN_KEYS,y
        cmp #STOP_CHARACTER
        beq .ordinary
        cmp #CONTROL_DOWN + 1
        bcs .ordinary
        ora MODIFIERS
        sta MODIFIERS
        bne .noted
.ordinary:
        sty CURRENT_KEY
.noted: pla
        bne .next
        rts

; Acts on CURRENT_KEY and MODIFIERS. DECODE_VECTOR points here.
decodeKey:
        ldx MODIFIERS
        cpx #SHIFT_DOWN | COMMODORE_DOWN
        bne .character
        cpx LAST_MODIFIERS
        beq .remember
        bit CASE_LOCKED
        bmi .character
        lda VIC_MEMORY
        eor #LOWER_CASE_BIT
        sta VIC_MEMORY
        jmp .remember
.character:
        ldy CURRENT_KEY
        cpy #NO_KEY
        beq .remember
        lda KEY_TABLE_LOW_BYTES,x
        sta KEY_TABLE
        lda #hi(PLAIN_KEYS)
        sta KEY_TABLE + 1
        lda (KEY_TABLE),y
        cpy LAST_KEY
        bne .newKey
        jsr repeatKey
        jmp .remember
.newKey:
        ldx #FIRST_REPEAT_JIFFIES
        stx REPEAT_DELAY
        jsr bufferKey
.remember:
        lda CURRENT_KEY
        sta LAST_KEY
        lda MODIFIERS
        sta LAST_MODIFIERS
        rts

; Buffers a held key again when its time has come. In: A = its character. Changes X.
repeatKey:
        bit REPEAT_MODE
        bmi .repeats
        bvs bufferKey.done
        ldx #REPEATING_COUNT - 1
.search:
        cmp REPEATING_KEYS,x
        beq .repeats
        dex
        bpl .search
        rts
.repeats:
        ldx REPEAT_DELAY
        beq .delayed
        dec REPEAT_DELAY
        bne bufferKey.done
.delayed:
        dec REPEAT_COUNTDOWN
        bne bufferKey.done
        ldx #REPEAT_JIFFIES
        stx REPEAT_COUNTDOWN
        ldx KEY_COUNT           ; repeats never pile up
        bne bufferKey.done

; In: A = a character. Changes X.
bufferKey:
        cmp #NO_CHARACTER
        beq .done
        ldx KEY_COUNT
        cpx KEY_BUFFER_SIZE
        bcs .done
        sta KEY_BUFFER,x
        inc KEY_COUNT
.done:  rts

REPEATING_KEYS:
        db SPACE, DELETE, CURSOR_DOWN, CURSOR_RIGHT
        db SPACE | SHIFTED, INSERT, CURSOR_DOWN | SHIFTED, CURSOR_RIGHT | SHIFTED
REPEATING_COUNT = $ - REPEATING_KEYS

; Takes the oldest key from a buffer that is not empty. Out: A, carry clear. Changes X, Y.
takeKey:
        sei
        ldy KEY_BUFFER
        ldx #1
.shift: cpx KEY_COUNT
        bcs .shifted
        lda KEY_BUFFER,x
        sta KEY_BUFFER - 1,x
        inx
        bne .shift
.shifted:
        dec KEY_COUNT
        cli
        clc
        tya
        rts
