; The devices that a command can name.

DEVICE_NAME_LENGTH = 3
DEVICE_FLAGS = 3
DEVICE_FIELD = 4                        ; the bits of the I/O byte that a physical device sets
DEVICE_ASSIGNMENT = 5                   ; and their value
DEVICE_ROUTINE = 6
DEVICE_SIZE = 8

; Bits of DEVICE_FLAGS
DEVICE_READS = 0
DEVICE_WRITES = 1
DEVICE_IS_MARK = 2                      ; a source whose routine puts all its characters at once
DEVICE_IS_TAPE = 3                      ; gets blank tape at both ends

SOURCE = 1 << DEVICE_READS
SINK = 1 << DEVICE_WRITES
MARK = 1 << DEVICE_IS_MARK
TAPE = 1 << DEVICE_IS_TAPE

CONSOLE_FIELD = %00000011
READER_FIELD = %00001100
PUNCH_FIELD = %00110000
LIST_FIELD = %11000000
LOGICAL = 0

        macro device name, flags, field, number, routine
        db name, flags, field, field / 3 * number
        dw routine
        endm

devices:
        device "CON", SOURCE | SINK, LOGICAL, 0, use_console
        device "TTY", SOURCE | SINK, CONSOLE_FIELD, 0, use_console
        device "CRT", SOURCE | SINK, CONSOLE_FIELD, 1, use_console
        device "UC1", SOURCE | SINK, CONSOLE_FIELD, 3, use_console
        device "RDR", SOURCE, LOGICAL, 0, read_reader
        device "PTR", SOURCE, READER_FIELD, 1, read_reader
        device "UR1", SOURCE, READER_FIELD, 2, read_reader
        device "UR2", SOURCE, READER_FIELD, 3, read_reader
        device "PUN", SINK | TAPE, LOGICAL, 0, write_punch
        device "PTP", SINK, PUNCH_FIELD, 1, write_punch
        device "UP1", SINK, PUNCH_FIELD, 2, write_punch
        device "UP2", SINK, PUNCH_FIELD, 3, write_punch
        device "LST", SINK, LOGICAL, 0, write_list
        device "LPT", SINK, LIST_FIELD, 2, write_list
        device "UL1", SINK, LIST_FIELD, 3, write_list
listing_device:
        device "PRN", SINK, LOGICAL, 0, write_list
        device "INP", SOURCE, LOGICAL, 0, read_user_device
        device "OUT", SINK, LOGICAL, 0, user_output
        device "NUL", MARK, LOGICAL, 0, put_blank_tape
        device "EOF", MARK, LOGICAL, 0, put_end_of_file
DEVICE_COUNT = ($ - devices) / DEVICE_SIZE

; Looks up the name in `token_fcb` and sets `token_device`.  Out: NZ if there is no such device.  Keeps: HL.
find_device:
        ld ix,devices - DEVICE_SIZE
        ld b,DEVICE_COUNT
.next:  ld de,DEVICE_SIZE
        add ix,de
        ld (token_device),ix
        ld de,(token_fcb + FCB_NAME)
        ld a,(token_fcb + FCB_NAME + 2)
        cp (ix+2)
        jr nz,.other
        ld a,d
        cp (ix+1)
        jr nz,.other
        ld a,e
        cp (ix+0)
        ret z
.other: djnz .next
        ret

; In: IX = device, C = character.
call_device_output:
        ld b,F_CONSOLE_OUTPUT
        jr call_device.assign

; In: IX = a source device.  Out: A = its character.
call_device:
        ld b,F_CONSOLE_INPUT
.assign:
        ld hl,IO_BYTE
        ld e,(hl)
        push de
        ld a,(ix+DEVICE_FIELD)
        cpl
        and e
        or (ix+DEVICE_ASSIGNMENT)
        ld (hl),a
        ld l,(ix+DEVICE_ROUTINE)
        ld h,(ix+DEVICE_ROUTINE+1)
        call call_hl
        pop de
        ld hl,IO_BYTE
        ld (hl),e
        ret

; The devices' routines.  In: C = the character to write, B = the console's BDOS function.  Out: A = the one read.
write_punch:
        ld b,F_PUNCH_OUTPUT
        jr use_console
write_list:
        ld b,F_LIST_OUTPUT
use_console:
        ld e,c
        ld c,b
        jp BDOS

read_reader:
        ld c,F_READER_INPUT
        call BDOS
        and $7f
        ret

read_user_device:
        call user_input
        ld a,(user_character)
        ret
