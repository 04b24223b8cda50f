; The mailbox as the Z80 sees it.

        include "mailbox.asm"

z_switch = (PROCESSOR_SWITCH + Z80_VIEW) & $ffff
z_buffer = (SECTOR_BUFFER + Z80_VIEW) & $ffff
z_command = (MAILBOX_COMMAND + Z80_VIEW) & $ffff
z_data = (MAILBOX_DATA + Z80_VIEW) & $ffff
z_sector = (MAILBOX_SECTOR + Z80_VIEW) & $ffff
z_track = (MAILBOX_TRACK + Z80_VIEW) & $ffff
z_drive = (MAILBOX_DRIVE + Z80_VIEW) & $ffff
z_key = (MAILBOX_KEY + Z80_VIEW) & $ffff
z_vector = (MAILBOX_VECTOR + Z80_VIEW) & $ffff
z_function_keys = (FUNCTION_KEYS + Z80_VIEW) & $ffff
z_io_type = (IO_TYPE + Z80_VIEW) & $ffff
z_key_table = (KEY_TABLE + Z80_VIEW) & $ffff

; Gives the 6510 a turn. OUT reaches the switch on both kinds of cartridge.
        macro switch_to_6510
        push bc
        ld bc,z_switch | RUN_6510
        out (c),c
        nop                     ; the switch loses this byte
        pop bc
        endm

; Has the 6510 serve the command in A. Changes nothing.
        macro serve_on_6510
        ld (z_command),a
        switch_to_6510
        endm
