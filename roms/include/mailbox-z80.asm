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

; Has the 6510 serve the command in A. Changes A only.
        macro serve_on_6510
        ld (z_command),a
        ld a,RUN_6510
        ld (z_switch),a
        nop                     ; the switch loses this byte
        endm
