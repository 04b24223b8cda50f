; What each character means to the editor, and where each row starts.
FIRST_ACTION = $80
SET_COLOUR = $f0                ; plus the colour

; Names an action by its place in ACTIONS. The routine is entered by RTS, with the character in Y.
        macro action name, routine
name = FIRST_ACTION + $ - ACTIONS
        dw routine - 1
        endm

ACTIONS:
        action DO_QUOTE, putQuote
        action DO_RETURN, newLine
        action IGNORE, ignoreControl
        action DO_DOWN, cursorDown
        action DO_UP, cursorUp
        action DO_RIGHT, cursorRight
        action DO_LEFT, cursorLeft
        action DO_HOME, homeCursor
        action DO_CLEAR, clearScreen
        action DO_DELETE, deleteCharacter
        action DO_INSERT, insertSpace
        action DO_REVERSE, reverseOn
        action DO_NORMAL, reverseOff
        action DO_LOWER, lowerCase
        action DO_UPPER, upperCase
        action DO_LOCK, lockCase
        action DO_UNLOCK, unlockCase

        macro eightCodes first
        db first, first + 1, first + 2, first + 3, first + 4, first + 5, first + 6, first + 7
        endm

        macro twentyFourCodes first
        eightCodes first
        eightCodes first + 8
        eightCodes first + 16
        endm

        macro thirtyTwoCodes first
        twentyFourCodes first
        eightCodes first + 24
        endm

; For each character: its screen code, an action, or a colour.
CHARACTER_MEANINGS:
        db IGNORE, IGNORE, IGNORE, IGNORE, IGNORE, SET_COLOUR + 1, IGNORE, IGNORE                       ; $00
        db DO_LOCK, DO_UNLOCK, IGNORE, IGNORE, IGNORE, DO_RETURN, DO_LOWER, IGNORE                      ; $08
        db IGNORE, DO_DOWN, DO_REVERSE, DO_HOME, DO_DELETE, IGNORE, IGNORE, IGNORE                      ; $10
        db IGNORE, IGNORE, IGNORE, IGNORE, SET_COLOUR + 2, DO_RIGHT, SET_COLOUR + 5, SET_COLOUR + 6     ; $18
        db $20, $21, DO_QUOTE, $23, $24, $25, $26, $27                                                  ; $20
        twentyFourCodes $28
        thirtyTwoCodes $00                                                                              ; $40
        thirtyTwoCodes $40                                                                              ; $60
        db IGNORE, SET_COLOUR + 8, IGNORE, IGNORE, IGNORE, IGNORE, IGNORE, IGNORE                       ; $80
        db IGNORE, IGNORE, IGNORE, IGNORE, IGNORE, DO_RETURN, DO_UPPER, IGNORE                          ; $88
        db SET_COLOUR + 0, DO_UP, DO_NORMAL, DO_CLEAR                                                   ; $90
        db DO_INSERT, SET_COLOUR + 9, SET_COLOUR + 10, SET_COLOUR + 11
        db SET_COLOUR + 12, SET_COLOUR + 13, SET_COLOUR + 14, SET_COLOUR + 15                           ; $98
        db SET_COLOUR + 4, DO_LEFT, SET_COLOUR + 7, SET_COLOUR + 3
        thirtyTwoCodes $60                                                                              ; $A0
        thirtyTwoCodes $40                                                                              ; $C0
        twentyFourCodes $60                                                                             ; $E0
        db $78, $79, $7a, $7b, $7c, $7d, $7e, PI_SCREEN_CODE
        assert $ - CHARACTER_MEANINGS == 256, "a character has no meaning"

        macro rowLowByte offset
        db lo(offset)
        endm

        macro rowPage offset
        db hi(offset)
        endm

ROW_LOW_BYTES:
        forUpperRows rowLowByte, 0
        db lo(23 * COLUMNS), lo(24 * COLUMNS)
ROW_PAGES:
        forUpperRows rowPage, 0
        db hi(23 * COLUMNS), hi(24 * COLUMNS)
