; The settings that CONFIG changes: function key strings, IO_TYPE and the code of each key.

RETURN = $0d

        org FUNCTION_KEYS
        macro slot_pointer number
        dw (FUNCTION_KEYS + number * FUNCTION_KEY_SLOT + Z80_VIEW) & $ffff
        endm
        slot_pointer 1
        slot_pointer 2
        slot_pointer 3
        slot_pointer 4
        slot_pointer 5
        slot_pointer 6
        slot_pointer 7
        slot_pointer 8

        macro slot text, ending
        db text, ending, 0
        align FUNCTION_KEY_SLOT
        endm
        slot "DIR", RETURN
        slot "DIR B:", RETURN
        slot "STAT *.*", RETURN
        slot "STAT B:*.*", RETURN
        slot "COPY", RETURN
        slot "CONFIG", RETURN
        slot "DDT", RETURN
        slot "DDT ", 0

        include "reader-punch.asm"      ; here, as the pages before are full

        org IO_TYPE
        db 0

        macro key plain, shifted, control
        db plain, plain, shifted, control
        endm
        macro letter capital
        db capital + $20, capital, capital, capital - $40
        endm
        macro function_key number
        key $7f + number, $80 + number, $80 + number
        endm
        macro modifier
        key 0, 0, 0
        endm

        org KEY_TABLE
        key $08, $08, $18       ; DEL
        key RETURN, RETURN, RETURN
        key $1c, $1d, $1d       ; cursor right
        function_key 7
        function_key 1
        function_key 3
        function_key 5
        key $1e, $1f, $1f       ; cursor down

        key '3', '#', '3'
        letter 'W'
        letter 'A'
        key '4', '$', '4'
        letter 'Z'
        letter 'S'
        letter 'E'
        modifier                ; left SHIFT

        key '5', '%', '5'
        letter 'R'
        letter 'D'
        key '6', '&', '6'
        letter 'C'
        letter 'F'
        letter 'T'
        letter 'X'

        key '7', $27, '7'
        letter 'Y'
        letter 'G'
        key '8', '(', '{'
        letter 'B'
        letter 'H'
        letter 'U'
        letter 'V'

        key '9', ')', '}'
        letter 'I'
        letter 'J'
        key '0', '0', 0
        letter 'M'
        letter 'K'
        letter 'O'
        letter 'N'

        key '+', '+', '+'
        letter 'P'
        letter 'L'
        key '-', '-', '-'
        key '.', '>', '}'
        key ':', '[', '{'
        key '@', '@', '`'
        key ',', '<', '{'

        key '\', '\', '|'       ; pound
        key '*', '*', '*'
        key ';', ']', '}'
        key $1b, $1b, $7f       ; HOME
        modifier                ; right SHIFT
        key '=', '=', '='
        key '^', '^', '~'       ; up arrow
        key '/', '?', '\'

        key '1', '!', '1'
        key '_', '_', '_'       ; left arrow
        modifier                ; CTRL
        key '2', '"', '2'
        key ' ', ' ', ' '
        modifier                ; Commodore
        letter 'Q'
        key $03, $03, $03       ; STOP

        assert $ == USER_CODE_1, "the key table has 64 keys"
