; The documented parts of the C64 that CP/M uses, at their 6510 addresses.

; KERNAL jump table
SCNKEY = $ff9f
ACPTR = $ffa5
CIOUT = $ffa8
SETLFS = $ffba
SETNAM = $ffbd
OPEN = $ffc0
CLOSE = $ffc3
CHKIN = $ffc6
CHKOUT = $ffc9
CLRCHN = $ffcc
CHRIN = $ffcf
CHROUT = $ffd2
CLALL = $ffe7
HARDWARE_NMI_VECTOR = $fffa
RESET_VECTOR = $fffc

; KERNAL variables
PROCESSOR_PORT = $01
CURRENT_KEY = $c5
CURSOR_HIDDEN = $cc
CURSOR_LIT = $cf
CURSOR_LINE = $d1               ; the address of the cursor's screen line
CURSOR_COLUMN = $d3
QUOTE_MODE = $d4
STACK_PAGE = $0100
MODIFIER_KEYS = $028d
TAPE_BUFFER = $033c

UNUSED_VIC_REGISTER = $d03f     ; always reads as $ff
KEY_SELECT_PORT = $dc00         ; CIA 1's port A; port B, which senses the keys, follows it

; Bit numbers in MODIFIER_KEYS
SHIFT_BIT = 0
COMMODORE_BIT = 1
CONTROL_BIT = 2

NO_KEY = $40
BANKS_WITHOUT_BASIC = $36
BANKS_WITHOUT_KERNAL = $35

PETSCII_LOCK_CASE = $08
PETSCII_RETURN = $0d
PETSCII_LOWER_CASE = $0e
PETSCII_DOWN = $11
PETSCII_DELETE = $14
PETSCII_UP = $91
PETSCII_CLEAR = $93
