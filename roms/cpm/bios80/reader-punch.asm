; The reader and the punch use the user port while something is connected to it. Both keep BC, DE and HL.

        include "../../include/user-port.asm"

RETURN_OPCODE = $c9

; Out: A = a byte; END_OF_FILE once the other side has no more.
reader_input:
        ld a,END_OF_FILE
.shortcut:
        nop
        ld (z_data),a           ; an older BIOS65 ignores the command
        call sense_user_port
        ret nz
        and CARRIER_PIN
        ld a,COMMAND_READER
        call nz,serve
        ld a,(z_data)
        ret

; In: C = a byte.
punch_output:
        nop
        call sense_user_port
        ret nz
        ld a,c
        ld (z_data),a
        ld a,COMMAND_PUNCH
        jp serve

; With nothing connected, both routines are cut short until the next warm boot, and so take no time.
; Out: Z and A = the port's pins; or NZ and A = END_OF_FILE.
sense_user_port:
        ld a,hi(USER_PORT + Z80_VIEW)
        in a,(lo(USER_PORT))
        bit RING_BIT,a
        ret z
        ld a,RETURN_OPCODE
; In: A = RETURN_OPCODE, or 0 to undo that. Keeps the flags.
set_shortcuts:
        ld (reader_input.shortcut),a
        ld (punch_output),a
        ld a,END_OF_FILE
        ret
