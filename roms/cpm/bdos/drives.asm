; Selecting drives and logging them in.
;
; The current drive is the one that programs see. The drive in use is the one whose tables are copied here; it stays so
; after a call that named it, which spares a run of such calls from copying them again.

NO_DRIVE = $ff
ALREADY_LOGGED_IN = 1           ; for the BIOS's SELDSK, in E
FEWEST_SEARCHED_ENTRIES = 3

f_reset_disks:
        ld hl,0
        ld (logged_in_drives),hl
        ld (read_only_drives),hl
        ld a,NO_DRIVE
        ld (drive_in_use),a
        ld bc,DEFAULT_DMA
        call set_dma
        ld e,0
f_select_disk:
        xor a
        ld (found_dollar_file),a
        dec a
        ld (bios_drive),a               ; the program may have called SELDSK itself
        ld a,e
        push de
        call use_drive
        pop de
        ld a,e
        ld (current_drive),a
        ld a,(found_dollar_file)
        jp return_byte

f_reset_drives:
        call use_current_drive
        ld hl,logged_in_drives
        call .clear
        ld hl,read_only_drives
        call .clear
        jp return_zero
.clear: ld a,e
        cpl
        and (hl)
        ld (hl),a
        inc hl
        ld a,d
        cpl
        and (hl)
        ld (hl),a
        ret

f_login_vector:
        ld hl,(logged_in_drives)
        jp return_word

f_read_only_vector:
        ld hl,(read_only_drives)
        jp return_word

f_current_disk:
        ld a,(current_drive)
        jp return_byte

f_allocation_vector:
        call use_current_drive
        ld hl,(allocation_vector)
        jp return_word

f_disk_parameters:
        call use_current_drive
        ld hl,(disk_parameters)
        jp return_word

f_protect_disk:
        call use_current_drive
        call protect_disk
        jp return_zero

; A protected disk may be another than was logged in, so searches cover all of its directory.
protect_disk:
        ld hl,(last_entry)
        inc hl
        ld (used_entries),hl
        ld hl,read_only_drives
; In: HL = a set of drives, which gains the one in use.
add_drive:
        ld de,(drive_bit)
        ld a,(hl)
        or e
        ld (hl),a
        inc hl
        ld a,(hl)
        or d
        ld (hl),a
        ret

; Out: NZ if the drive in use is read-only.
is_read_only_disk:
        ld hl,(read_only_drives)
; In: HL = a set of drives.  Out: NZ if it holds the one in use.  Keeps BC.
has_drive:
        ld de,(drive_bit)
        ld a,l
        and e
        ret nz
        ld a,h
        and d
        ret

; Keeps BC and DE.
use_current_drive:
        ld hl,(current_drive)
        assert drive_in_use == current_drive + 1
        ld a,(bios_drive)
        cp l
        jr nz,.change
        cp h
        ret z
.change:
        push bc
        push de
        ld a,l
        call use_drive
        pop de
        pop bc
        ret

; In: A = drive.
use_drive:
        ld hl,drive_in_use
        cp (hl)
        jr nz,change_drive
; In: A = a drive that has been logged in.
point_bios_at_drive:
        ld hl,bios_drive
        cp (hl)
        ret z
        ld (hl),a
        ld c,a
        ld e,ALREADY_LOGGED_IN
        jp BIOS + BIOS_SELDSK

; In: A = drive, HL = drive_in_use.
change_drive:
        ld (hl),NO_DRIVE
        ld (bios_drive),a
        ld c,a
        ld b,a
        inc b
        ld hl,0
        scf
.shift: adc hl,hl
        djnz .shift
        ld (drive_bit),hl
        ld hl,(logged_in_drives)
        call has_drive
        push af
        ld e,0
        jr z,.select
        ld e,ALREADY_LOGGED_IN
.select:
        call BIOS + BIOS_SELDSK
        ld a,h
        or l
        jp z,bad_drive
        call copy_drive_tables
        ld a,(bios_drive)
        ld (drive_in_use),a
        pop af
        ret nz
        ld hl,logged_in_drives
        call add_drive
; Works out from the directory which blocks and entries are used.
log_in: call clear_allocation
        ld hl,FEWEST_SEARCHED_ENTRIES
        ld (used_entries),hl
        call forget_likely_entry
        ld a,1
        ld (logging_in),a
        call rewind_directory
.entry: call next_entry
        jr c,.done
        ld a,(hl)
        inc hl
        cp ERASED
        jr z,.unused
        call note_dollar_file
        call note_used_entry
        call claim_entry_blocks
        jr .entry
; An erased entry keeps its name, so this one has never been used. On a fixed disk, which no other system
; writes to, neither has any after it.
.unused:
        cp (hl)
        jr nz,.entry
        call is_fixed_disk
        jr nz,.entry
.done:  xor a
        ld (logging_in),a
        jp rewind_directory

; Such a name tells the CCP that a SUBMIT job may be waiting.  In: A = an entry's user, HL = its name.
note_dollar_file:
        ld b,a
        ld a,(user)
        cp b
        ret nz
        ld a,(hl)
        cp '$'
        ret nz
        ld a,$ff
        ld (found_dollar_file),a
        ret

; Out: Z if the disk cannot be changed, and so has no checksums.
is_fixed_disk:
        ld hl,(checked_records)
        ld a,h
        or l
        ret

; Puts the last drive's notes back into its disk header, and takes up another's.  In: HL = disk header.
copy_drive_tables:
        push hl
        ld hl,drive_notes
        ld de,(notes_home)
        ld bc,NOTES_SIZE
        ldir
        pop hl
        push hl
        inc hl
        inc hl
        assert DPH_SCRATCH == 2
        ld (notes_home),hl
        pop hl
        ld de,disk_header
        ld c,DPH_SIZE
        ldir
        ld hl,(disk_parameters)
        ld c,DPB_SIZE
        ldir
        call forget_directory_record
        jp rewind_tracks

current_drive:
        db 0
drive_in_use:
        db NO_DRIVE
bios_drive:                     ; the last one that the BIOS was asked for
        db NO_DRIVE
drive_bit:                      ; of the drive in use, in the two sets that follow
        dw 0
logged_in_drives:
        dw 0
read_only_drives:
        dw 0
logging_in:
        db 0
found_dollar_file:
        db 0
notes_home:
        dw drive_notes

; The disk header and parameter block of the drive in use.
disk_header:
sector_table:
        dw 0
drive_notes:
used_entries:                   ; no entry from this number on is in use
        dw 0
likely_entry:                   ; where the last look for an extent ended
        dw 0
NOTES_SIZE = $ - drive_notes
        dw 0
directory_buffer:
        dw 0
disk_parameters:
        dw 0
checksums:
        dw 0
allocation_vector:
        dw 0
records_per_track:
        dw 0
block_shift:
        db 0
block_mask:
        db 0
extent_mask:
        db 0
last_block:                     ; block numbers are words if its high byte is not zero
        dw 0
last_entry:
        dw 0
directory_blocks:
        dw 0
checked_records:
        dw 0
system_tracks:
        dw 0
        assert $ - disk_header == DPH_SIZE + DPB_SIZE
