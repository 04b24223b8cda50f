; The chips, the screen and the character codes, as far as the KERNAL uses them.
CPU_PORT_DIRECTION = $00
CPU_PORT = $01

VIC = $d000
VIC_REGISTER_COUNT = 47
VIC_CONTROL = $d011             ; bit 7 is bit 8 of the raster line
VIC_RASTER = $d012
VIC_MEMORY = $d018
LOWER_CASE_BIT = $02            ; in VIC_MEMORY
SID_VOLUME = $d418
COLOUR_RAM = $d800

CIA1 = $dc00
CIA2 = $dd00
CIA_PORT_A = 0
CIA_DIRECTION_A = 2
CIA_DIRECTION_B = 3
CIA_TIMER_A = 4
CIA_TIMER_B = 6
CIA_INTERRUPTS = 13
CIA_CONTROL_A = 14
CIA_CONTROL_B = 15
KEY_SELECT = CIA1               ; a 0 bit selects a group of eight keys
KEY_SENSE = CIA1 + 1            ; a 0 bit is a key that is down
STOP_GROUP = $7f                ; stays selected between scans
STOP_ALONE = $7f

BUS_DATA = $df00
BUS_COMMAND = $df01
BUS_STATUS = $df02              ; the result of the last access, laid out like STATUS
BUS_OPTIONS = $df03             ; bit 0 asks for an autostart

USUAL_SCREEN = $0400
COLUMNS = 40
ROWS = 25
LAST_COLUMN = COLUMNS - 1
LAST_LINKED_COLUMN = 2 * COLUMNS - 1
REVERSED = $80                  ; in a screen code

CR = $0d
CURSOR_DOWN = $11
DELETE = $14
CURSOR_RIGHT = $1d
SPACE = $20
QUOTE = $22
RUN_KEY = $83
CLEAR = $93
INSERT = $94
PI = $ff
SHIFTED = $80                   ; in a letter or a cursor key
