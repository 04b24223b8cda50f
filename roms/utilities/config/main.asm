; CONFIG: changes the number of drives, the printer, the caps mode and the keys, and saves them on the disk in drive 0.
;
; Unless its comment says otherwise, a routine of this program may change every register.

        include "../../include/cpm.asm"
        include "../../include/mailbox-z80.asm"

SETTINGS_SECTOR = BIOS65_SECTOR + (FUNCTION_KEYS - BIOS65) / SECTOR_SIZE
PRINTER_BITS = 1 << PRINTER_4022_BIT | 1 << RAW_PRINTER_BIT | 1 << CONVERT_4022_BIT

        org TPA
        ld sp,stack_top
.menu:  call show_menu
        ld c,7
        call read_choice
        ld hl,.functions
        call jump_through_table
        jr .menu
.functions:
        dw change_drives, change_printer, change_caps, change_function_keys, change_key_codes, save_settings
        dw exit_success

show_menu:
        call print_inline
        db FORM_FEED, CR, LF, "c64cpm I/O CONFIGURATION UTILITY", CR, LF, LF
        db "THE CURRENT I/O ASSIGNMENTS ARE:", CR, LF, LF
        db "  NUMBER OF DRIVES:  ", 0
        ld c,1 << TWO_DRIVES_BIT
        call print_setting
        db "1", 0, "2", 0
        call print_inline
        db "  PRINTER TYPE:  ", 0
        ld c,1 << PRINTER_4022_BIT
        call print_setting
        db "1515", 0, "4022", 0
        call print_inline
        db "  INITIAL CAPS MODE:  ", 0
        ld c,1 << CAPS_OFF_BIT
        call print_setting
        db "ON", 0, "OFF", 0
        call print_inline
        db LF, LF, "DO YOU WISH TO:", CR, LF, LF
        db "  1.  CHANGE NUMBER OF DISK DRIVES", CR, LF
        db "  2.  CHANGE PRINTER TYPE", CR, LF
        db "  3.  CHANGE INITIAL CAPS MODE", CR, LF
        db "  4.  CHANGE FUNCTION KEY ASSIGNMENTS", CR, LF
        db "  5.  CHANGE KEY CODES", CR, LF
        db "  6.  SAVE CURRENT I/O SETUP ON DISK", CR, LF
        db "  7.  RETURN TO CP/M", CR, LF, LF
        db "PLEASE ENTER SELECTION (1-7) ", 0
        ret

; Of the two strings after the call, prints the first if a bit of IO_TYPE is clear, else the second.  In: C = its mask.
print_setting:
        pop hl
        ld a,(z_io_type)
        and c
        ld c,a
        jr z,.first
        call .skip
.first: call print_string
        ld a,c
        or a
        call z,.skip
        push hl
        jp print_newline
.skip:  ld a,(hl)
        inc hl
        or a
        jr nz,.skip
        ret

; In: C = the highest digit.  Out: A = the digit typed, less 1.
read_choice:
        call read_raw_key
        sub '1'
        cp c
        jr nc,read_choice
        ret

; Out: A = key, not echoed.  Changes nothing else.
read_raw_key:
        push bc
        push de
        push hl
        ld a,BIOS_CONIN
        call bios_call
        pop hl
        pop de
        pop bc
        ret

change_printer:
        ld hl,z_io_type
        ld a,(hl)
        and ~PRINTER_BITS
        bit PRINTER_4022_BIT,(hl)
        jr nz,.store
        or 1 << PRINTER_4022_BIT | 1 << CONVERT_4022_BIT
.store: ld (hl),a
        ret

change_caps:
        ld a,1 << CAPS_OFF_BIT
        jr change_drives.toggle
change_drives:
        ld a,1 << TWO_DRIVES_BIT
.toggle:
        ld hl,z_io_type
        xor (hl)
        ld (hl),a
        ret

; The key table follows the function keys, in memory and on the disk.
save_settings:
        ld c,0
        ld de,1 << 8 | SETTINGS_SECTOR
        ld hl,z_function_keys
        call write_sector
        jr nz,.failed
        inc e
        call write_sector
        ret z
.failed:
        call print_inline
        db CR, LF, "DISK WRITE ERROR", 0
        jp exit_failure

        include "function-keys.asm"
        include "key-codes.asm"
        include "../common/bios-call.asm"
        include "../common/exit.asm"
        include "../common/jump-table.asm"
        include "../common/parse-hex.asm"
        include "../common/print-hex.asm"
        include "../../include/real-bios.asm"
        include "../common/sectors.asm"

        reserve 64
stack_top:
