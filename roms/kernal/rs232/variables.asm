; RS-232 on the user port: its pins, and its variables at the addresses that C64 memory maps give.
USER_PORT = CIA2 + 1
RXD_PIN = $01                   ; also wired to CIA 2's FLAG
RTS_PIN = $02
DTR_PIN = $04
TXD_PIN = $04                   ; of port A

BITS_RECEIVED = $a8             ; of this frame, the start bit included
EXPECTS_START_BIT = $a9         ; only for others to read: this receiver always does
BYTE_IN = $aa
PARITY_IN = $ab                 ; bit 0
FRAME_OUT = $b5                 ; two bytes: the bits still to send, lowest first; 0 between frames
PARITY_WORK = $bd
INPUT_BUFFER = $f7              ; a ring of 256 bytes; a high byte of 0 asks OPEN to find room
OUTPUT_BUFFER = $f9

RS232_CONTROL = $0293           ; bit 7: two stop bits; 6-5: 8 less the word's length; 3-0: the speed
RS232_COMMAND = $0294           ; bits 7-6: odd, even, mark or space
HAS_PARITY = $20
HALF_DUPLEX = $10
HANDSHAKE = $01
HALF_BIT_CYCLES = $0295         ; less NMI_CYCLES
NMI_CYCLES = 100                ; what it takes to answer the start bit, and then to get at the pin
RS232_STATUS = $0297
PARITY_ERROR = $01
FRAMING_ERROR = $02
OVERRUN = $04
NOTHING_RECEIVED = $08
CTS_MISSING = $10
DSR_MISSING = $40
BREAK_RECEIVED = $80
WORD_END = $0298                ; the word's length, plus 1 for the start bit
BIT_CYCLES = $0299
INPUT_HEAD = $029b              ; where the next byte that arrives goes
INPUT_TAIL = $029c
OUTPUT_TAIL = $029d             ; the next byte to send
OUTPUT_HEAD = $029e

RS232_ACTIVITY = $02a1          ; the interrupts of CIA 2 that are in use
SENDING = $01                   ; timer A
RECEIVING = $02                 ; timer B
AWAITING_START = $10            ; FLAG

ALL_INTERRUPTS_OFF = $7f
INTERRUPTS_ON = $80
LOAD_AND_COUNT = $11            ; for a timer's control register
