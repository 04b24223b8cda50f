; Disk errors. Each goes through its address at the start of the BDOS.

; Returns if the user chooses to go on.
bad_sector:
        ld hl,(on_bad_sector)
        jp (hl)

bad_drive:
        ld hl,(on_bad_drive)
        jr fatal_error

; Returns only if the drive in use may be written to.
require_writable_disk:
        call is_read_only_disk
        ret z
        ld hl,(on_read_only_disk)
        jr fatal_error

; Returns only if the directory entry at HL is not read-only.  Keeps HL.
require_writable_entry:
        ex de,hl
        ld hl,FCB_READ_ONLY
        add hl,de
        bit 7,(hl)
        ex de,hl
        ret z
read_only_file:
        ld hl,(on_read_only_file)
fatal_error:
        call jump_to_hl
        jp WARM_BOOT

report_bad_sector:
        ld de,.text
        call report_error
        cp CTRL_C
        ret nz
        jp WARM_BOOT
.text:  db "Bad Sector$"

report_bad_drive:
        ld de,.text
        jr report_and_reboot
.text:  db "Select$"

report_read_only_disk:
        ld de,.text
        jr report_and_reboot
.text:  db "R/O$"

report_read_only_file:
        ld de,.text
        jr report_and_reboot
.text:  db "File R/O$"

report_and_reboot:
        call report_error
        jp WARM_BOOT

; In: DE = the error's name.  Out: A = the key that answers it.
report_error:
        push de
        ld a,(bios_drive)
        add a,'A'
        ld (.drive),a
        ld de,.text
        call print_string
        pop de
        call print_string
        jp take_key
.text:  db CR, LF, "Bdos Err On "
.drive: db "A: $"
