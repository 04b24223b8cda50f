; SYSGEN [FILE]: writes a system to the system tracks of a disk. It takes it from memory, from a disk, or from a file
; that SAVE has made. BOOT65 and BIOS65 are not part of it.
;
; Unless its comment says otherwise, a routine of this program may change every register.

        include "../common/system-image.asm"

DRIVE_COUNT = 4
JUMP_OPCODE = $c3
image_bdos_entry = IMAGE_CCP + CCP_SIZE + 6

        org TPA
        ld sp,stack_top
        call print_inline
        db "c64cpm SYSGEN", 0
        ld a,(DEFAULT_FCB + FCB_NAME)
        cp ' '
        jr z,.from_disk
        call read_system_file
        jr .destination
.from_disk:
        call read_system_disk
.destination:
        call print_inline
        db CR, LF, "DESTINATION DRIVE NAME", CR, LF, "(OR RETURN TO REBOOT)", 0
        call read_drive_letter
        jr z,finish
        call nc,write_system_disk
        jr .destination

; A warm boot would mix the running BIOS with a system of another size, so then the new one is started afresh.
finish: call print_newline
        ld a,(replaced_own_system)
        or a
        jp z,exit_success
        ld a,(BIOS_POINTER + 1)
        ld hl,image_bdos_entry + 2
        sub (hl)
        dec a
        cp hi(BDOS_SIZE)
        jr nc,.start
        cp hi(BDOS_SIZE) - 4            ; the jump lands in the BDOS's first K
        jp nc,exit_success
.start: ld hl,SYSTEM_IMAGE
        ld de,0
        ld bc,SECTOR_SIZE
        ldir
        rst 0

read_system_disk:
        call print_inline
        db CR, LF, "SOURCE DRIVE NAME", CR, LF, "(OR RETURN TO SKIP)", 0
        call read_drive_letter
        ret z
        jr c,read_system_disk
        call print_inline
        db CR, LF, "SOURCE", 0
        ld a,BIOS_READ
        jp transfer_system

write_system_disk:
        ld a,(image_bdos_entry)
        cp JUMP_OPCODE
        jr nz,no_system
        call print_inline
        db CR, LF, "DESTINATION", 0
        ld a,(drive)
        or a
        jr nz,.write
        inc a
        ld (replaced_own_system),a
.write: ld a,BIOS_WRITE
        jp transfer_system

no_system:
        call print_inline
        db CR, LF, "NO SYSTEM IN MEMORY", 0
        jr give_up

; The file's first records hold MOVCPM itself, and are read over one another.
read_system_file:
        ld ix,DEFAULT_FCB
        ld a,F_OPEN
        call file_call_from_start
        jr c,.missing
        ld hl,SYSTEM_IMAGE
        ld bc,(SYSTEM_IMAGE - TPA) / RECORD_SIZE << 8 | F_READ
        call transfer_records
        ld hl,SYSTEM_IMAGE
        ld bc,IMAGE_SIZE / RECORD_SIZE << 8 | F_READ
        call transfer_records
        ret nc
        call print_inline
        db CR, LF, "SOURCE FILE INCOMPLETE", 0
        jr give_up
.missing:
        call print_inline
        db CR, LF, "NO SOURCE FILE ON DISK", 0
give_up:
        call print_newline
        jp exit_failure

; Out: Z for RETURN; else carry for a bad letter, or `drive`.
read_drive_letter:
        call read_key
        cp CR
        ret z
        sub 'A'
        ld (drive),a
        cp DRIVE_COUNT
        jr nc,.invalid
        or 1
        ret
.invalid:
        call print_inline
        db CR, LF, "INVALID DRIVE NAME (USE A, B, OR C)", 0
        or 1
        scf
        ret

drive:  db 0
replaced_own_system:
        db 0

        include "tracks.asm"
        include "../common/bios-call.asm"
        include "../common/exit.asm"
        include "../common/file.asm"
        include "../common/input.asm"
        include "../common/print.asm"

        reserve 64
stack_top:
        assert $ <= SYSTEM_IMAGE, "SYSGEN reaches into the system's image"
