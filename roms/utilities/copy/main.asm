; COPY [B:]: formats a disk, backs one up, or copies its system tracks. Master and slave take turns in drive 0; with
; `B:` the slave is in drive 1, and nothing needs changing.
;
; Unless its comment says otherwise, a routine of this program may change every register.

        include "../../include/cpm.asm"

DIRECTORY_TRACK = 3
DIRECTORY_SECTORS = 8

        org TPA
        ld sp,stack_top
        call choose_slave_drive
menu:   ld sp,stack_top
        call print_inline
        db FORM_FEED, CR, LF, "c64cpm COPY UTILITY", CR, LF, LF
        db "  1.  FORMAT DISK", CR, LF
        db "  2.  BACKUP DISK", CR, LF
        db "  3.  COPY SYSTEM TRACKS ONLY", CR, LF
        db "  4.  EXIT", CR, LF, LF
        db "PLEASE CHOOSE FUNCTION (1-4) ", 0
.key:   call read_key
        sub '1'
        cp 4
        jr nc,.key
        ld hl,.functions
        call jump_through_table
continue:
        call print_inline
        db CR, LF, LF, "PRESS ANY KEY TO CONTINUE ", 0
        call read_key
        jp menu
menu.functions:
        dw format_disk, back_up_disk, copy_system, exit_success

choose_slave_drive:
        ld a,(DEFAULT_FCB + FCB_DRIVE)
        cp 2
        ret c
        jr nz,.refuse
        ld a,(z_io_type)
        and 1 << TWO_DRIVES_BIT
        ld (slave_drive),a
        ret nz
.refuse:
        call print_inline
        db CR, LF, "COPY B: NEEDS TWO DRIVES", 0
        jp exit_failure

format_disk:
        call print_inline
        db FORM_FEED, CR, LF, "FORMAT DISK UTILITY", CR, LF, LF
        db "INITIALIZES DISK FOR CP/M", CR, LF, LF
        db "CAUTION!  FORMAT ERASES ALL DATA", CR, LF, LF
        db "PLACE DISK TO BE FORMATTED IN", CR, LF, "DRIVE ", 0
        call print_slave_drive
        call print_inline
        db " AND PRESS ENTER", CR, LF, LF, "    OR", CR, LF, LF
        db "PRESS SPACEBAR TO RETURN TO MENU ", 0
        call return_or_menu
        call print_inline
        db CR, LF, LF, "FORMATTING DISK, PLEASE WAIT...", CR, LF, LF, 0
        call format_slave
        jr nz,.failed
        ld hl,track_buffer
        ld b,0
.fill:  ld (hl),ERASED
        inc hl
        djnz .fill
        ld de,DIRECTORY_TRACK << 8
        ld bc,(slave_drive)
        ld b,DIRECTORY_SECTORS
.sector:
        ld hl,track_buffer
        call write_sector
        jr nz,.failed
        inc e
        djnz .sector
        call print_inline
        db "FORMAT COMPLETE", 0
        ret
.failed:
        call print_inline
        db "I CANNOT FORMAT THIS DISK!", 0
        jp report_failure

back_up_disk:
        call print_inline
        db FORM_FEED, CR, LF, "DISK BACKUP UTILITY", CR, LF, LF
        db "THE ENTIRE MASTER DISK IS ", CR, LF, "COPIED TO THE SLAVE DISK", CR, LF, LF, 0
        call offer_menu
        call print_newline
        call copy_all_tracks
        call print_inline
        db "BACKUP COMPLETE", 0
        ret

copy_system:
        call print_inline
        db FORM_FEED, CR, LF, "SYSTEM TRACK COPY UTILITY", CR, LF, LF
        db "COPIES SYSTEM TRACKS FROM MASTER DISK", CR, LF, "TO SLAVE DISK", CR, LF, LF, 0
        call name_master
        call offer_menu
        call print_newline
        call copy_system_tracks
        call print_inline
        db CR, LF, "SYSTEM TRACK COPY COMPLETE", 0
        ret

offer_menu:
        call print_inline
        db "PRESS RETURN (OR SPACEBAR FOR MENU) ", 0
; Returns only for RETURN.
return_or_menu:
        call read_key
        cp ' '
        jp z,menu
        cp CR
        jr nz,return_or_menu
        ret

name_master:
        call print_inline
        db "INSERT MASTER DISK IN DRIVE 0", CR, LF, 0
        ret

ask_for_master:
        call name_master
        jr wait_for_return

ask_for_slave:
        call print_inline
        db "INSERT SLAVE  DISK IN DRIVE ", 0
        call print_slave_drive
        call print_newline
wait_for_return:
        call print_inline
        db "PRESS RETURN ", 0
.key:   call read_key
        cp CR
        jr nz,.key
        ret

print_slave_drive:
        ld a,(slave_drive)
        add a,'0'
        jp print_char

slave_drive:
        db 0

        include "tracks.asm"
        include "format.asm"
        include "../common/exit.asm"
        include "../common/input.asm"
        include "../common/jump-table.asm"
        include "../common/print.asm"
        include "../common/sectors.asm"

        reserve 64
stack_top:
track_buffer:
