; The character of each key, a line for each group. In the plain table a modifier has its bit of MODIFIERS.
STOP_CHARACTER = $03
NONE = NO_CHARACTER

; For each value of MODIFIERS. CTRL overrules the other two.
KEY_TABLE_LOW_BYTES:
        db lo(PLAIN_KEYS), lo(SHIFT_KEYS), lo(COMMODORE_KEYS), lo(SHIFT_KEYS)
        ds 4, lo(CONTROL_KEYS)

        align $100
PLAIN_KEYS:
        db DELETE, CR, CURSOR_RIGHT, $88, $85, $86, $87, CURSOR_DOWN    ; F7, F1, F3 and F5 in the middle
        db "3WA4ZSE", SHIFT_DOWN
        db "5RD6CFTX"
        db "7YG8BHUV"
        db "9IJ0MKON"
        db "+PL-.:@,"
        db $5c, "*", $3b, $13, SHIFT_DOWN, "=", $5e, "/"                ; pound, semicolon, HOME, up arrow
        db "1", $5f, CONTROL_DOWN, "2 ", COMMODORE_DOWN, "Q", STOP_CHARACTER
SHIFT_KEYS:
        db INSERT, $8d, $9d, $8c, $89, $8a, $8b, $91
        db "#", $d7, $c1, "$", $da, $d3, $c5, NONE
        db "%", $d2, $c4, "&", $c3, $c6, $d4, $d8
        db $27, $d9, $c7, "(", $c2, $c8, $d5, $d6
        db ")", $c9, $ca, "0", $cd, $cb, $cf, $ce
        db $db, $d0, $cc, $dd, ">", "[", $ba, "<"
        db $a9, $c0, "]", CLEAR, NONE, "=", $de, "?"
        db "!", $5f, NONE, QUOTE, $a0, NONE, $d1, RUN_KEY
COMMODORE_KEYS:
        db INSERT, $8d, $9d, $8c, $89, $8a, $8b, $91
        db $96, $b3, $b0, $97, $ad, $ae, $b1, NONE
        db $98, $b2, $ac, $99, $bc, $bb, $a3, $bd
        db $9a, $b7, $a5, $9b, $bf, $b4, $b8, $be
        db ")", $a2, $b5, "0", $a7, $a1, $b9, $aa
        db $a6, $af, $b6, $dc, ">", "[", $a4, "<"
        db $a8, $df, "]", CLEAR, NONE, "=", $de, "?"
        db $81, $5f, NONE, $95, $a0, NONE, $ab, RUN_KEY
CONTROL_KEYS:
        ds 8, NONE
        db $1c, $17, $01, $9f, $1a, $13, $05, NONE
        db $9c, $12, $04, $1e, $03, $06, $14, $18
        db $1f, $19, $07, $9e, $02, $08, $15, $16
        db $12, $09, $0a, $92, $0d, $0b, $0f, $0e
        db NONE, $10, $0c, NONE, NONE, $1b, $00, NONE
        db $1c, NONE, $1d, NONE, NONE, $1f, $1e, NONE
        db $90, $06, NONE, $05, NONE, NONE, $11, NONE
        assert $ - PLAIN_KEYS == 4 * 64, "a key table has the wrong length"
