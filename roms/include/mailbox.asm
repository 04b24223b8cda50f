; What the two processors share. Addresses are the 6510's; Z80 code adds Z80_VIEW and keeps 16 bits.

Z80_VIEW = -$1000
Z80_START = $1000

PROCESSOR_SWITCH = $de00
RUN_Z80 = 0
RUN_6510 = 1

SECTOR_BUFFER = $0800
MAILBOX_COMMAND = $0900
MAILBOX_DATA = $0901            ; a character, or 0 for success and MAILBOX_FAILED
MAILBOX_SECTOR = $0902
MAILBOX_TRACK = $0903
MAILBOX_DRIVE = $0904           ; bit 0 is the unit, bit 1 chooses device 9
MAILBOX_KEY = $0905
MAILBOX_VECTOR = $0906
MAILBOX_FAILED = $ff

COMMAND_READ = 0
COMMAND_WRITE = 1
COMMAND_SCAN_KEYS = 2
COMMAND_SCREEN = 3
COMMAND_PRINTER_STATUS = 4
COMMAND_PRINT = 5
COMMAND_FORMAT = 6
COMMAND_USER_1 = 7
COMMAND_USER_2 = 8
COMMAND_USER_VECTOR = 9
COMMAND_READER = 10             ; these two are not on Commodore's disk
COMMAND_PUNCH = 11
COMMAND_RESET = $ff

BIOS65 = $0a00
BIOS65_SERVE_CALL = $0a06       ; the JSR in its loop
FUNCTION_KEYS = $0c00           ; eight Z80 pointers, then a slot for each string
FUNCTION_KEY_SLOT = 16
IO_TYPE = $0cff
KEY_TABLE = $0d00               ; plain, caps, shift and control for each key number
USER_CODE_1 = $0e00
USER_CODE_2 = $0f00

; Bit numbers in IO_TYPE
TWO_DRIVES_BIT = 0
PRINTER_4022_BIT = 1
RAW_PRINTER_BIT = 2
CONVERT_4022_BIT = 3
RAW_SCREEN_BIT = 4
CAPS_OFF_BIT = 5

; Offsets of the BIOS80 variables that utilities and the host rely on
BIOS_CAPS = $33
BIOS_LAST_KEY = $63
BIOS_COMMODORE_LATCH = $64
BIOS_KEY_WAITING = $65
BIOS_STRING_POINTER = $66
BIOS_KEY_TABLE = $68
BIOS_STRING_TABLE = $6a

; The system tracks
SECTOR_SIZE = 256
SECTORS_PER_TRACK = 17
BIOS65_SECTOR = 1
BOOT80_SECTOR = 5
BOOT80_START_BIOS = $50         ; its entry for a system that is in memory already
CCP_SECTOR = 6
DOS_DIRECTORY_TRACK = 18
