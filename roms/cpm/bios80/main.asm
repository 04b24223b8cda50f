; BIOS80: CP/M's BIOS. The 6510 does the work, on orders left in the mailbox.
; No routine touches IX, IY or the alternate registers. Unless one says otherwise, it may change all others.
; Each entry keeps at least the registers that Commodore's keeps, as programs have come to rely on that.

        include "../../include/cpm.asm"
        include "../../include/c64.asm"
        include "../../include/high-memory.asm"
        include "../../include/mailbox-z80.asm"

CCP = ORIGIN
BDOS_ENTRY = CCP + CCP_SIZE + 6

        org CCP + CCP_SIZE + BDOS_SIZE
bios:   jp cold_boot
        jp warm_boot
        jp console_status
        jp console_input
        jp console_output
        jp list_output
        jp punch_output
        jp reader_input
        jp home
        jp select_disk
        jp set_track
        jp set_sector
        jp set_dma
        jp read_record
        jp write_record
        jp list_status
        jp translate_sector

        org bios + BIOS_CAPS
caps:   db 0
        org bios + BIOS_GATED
gated:  db 0

; Programs installed for a Kaypro, WordStar among them, store its four arrow keys' codes from +35h on.
KAYPRO_ARROWS_END = $39
        org bios + KAYPRO_ARROWS_END
        include "disk-formats.asm"

        org bios + BIOS_LAST_KEY
last_key:
        db NO_KEY
commodore_latch:
        db 0
key_waiting:
        db 0
string_pointer:                 ; into a function key's string; 0 when none is being typed
        dw 0
key_table:
        dw z_key_table
string_table:
        dw z_function_keys
        assert string_table == bios + BIOS_STRING_TABLE, "the variables must lie where utilities expect them"

        include "chips.asm"
        include "warm-boot.asm"
        include "keyboard.asm"
        include "output.asm"
        include "reader-punch.asm"
        include "disk.asm"
        include "sectors.asm"
        include "disk-tables.asm"
        include "cold-boot.asm"
        include "gate.asm"

; Under the KERNAL, the last six bytes are the 6510's vectors. Its IRQ is masked while it can see them.
        org bios + BIOS_SIZE - 6
hardware_vectors:
        dw BANKING_CODE
        ds bios + BIOS_SIZE - $
