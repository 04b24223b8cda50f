; Copying tracks through memory. A disk error ends the function.

LAST_TRACK = 35
MOST_TRACKS_AT_ONCE = 7
SYSTEM_TRACKS = 2
FORMAT_MARK_OFFSET = 2
FOLDER_MARK = 'H'

copy_all_tracks:
        call tracks_at_once
        ld b,a
        ld d,1
.round: ld a,LAST_TRACK + 1
        sub d
        ret z
        cp b
        jr nc,.counted
        ld b,a
.counted:
        push bc
        push de
        call must_ask
        call z,ask_for_master
        call start_reading
        call read_tracks
        pop de
        pop bc
        call must_ask
        call z,ask_for_slave
        push bc
        call start_writing
        call write_tracks
        pop bc
        jr .round

; In: D = the round's first track.  Out: Z in the first round, and always with one drive.  Changes: A.
must_ask:
        ld a,(slave_drive)
        or a
        ret z
        ld a,d
        dec a
        ret

; Out: A = how many the memory holds.
tracks_at_once:
        ld a,(BDOS_POINTER + 1)
        sub hi(track_buffer) + 1
        ld b,-1
.next:  inc b
        sub SECTORS_PER_TRACK
        jr nc,.next
        ld a,b
        cp MOST_TRACKS_AT_ONCE
        ret c
        ld a,MOST_TRACKS_AT_ONCE
        ret

; The track of Commodore's directory comes too, as it lists the loader.
copy_system_tracks:
        call start_reading
        ld ix,read_tracks
        call .both_parts
        call ask_for_slave
        call start_writing
        ld ix,write_tracks
.both_parts:
        ld d,1
        ld b,SYSTEM_TRACKS
        call .part
        ld d,DOS_DIRECTORY_TRACK
        ld b,1
.part:  jp (ix)

; Out: C = drive, HL = the buffer.  Keeps B and D.
start_reading:
        ld c,0
        jr require_floppy
start_writing:
        ld a,(slave_drive)
        ld c,a
; A folder's disk has another layout, and a floppy's tracks would ruin its files.
require_floppy:
        ld hl,track_buffer
        push de
        ld de,DOS_DIRECTORY_TRACK << 8
        ld a,COMMAND_READ
        call transfer_sector
        pop de
        ret nz
        ld a,(z_buffer + FORMAT_MARK_OFFSET)
        cp FOLDER_MARK
        ret nz
        call give_up
        db "A FOLDER IS NOT A FLOPPY DISK", 0

; In: B = tracks, C = drive, D = the first, HL = memory.  Out: D and HL = past them.  Keeps C.
read_tracks:
        ld e,0
.sector:
        ld a,COMMAND_READ
        call transfer_sector
        jr nz,.failed
        push bc
        push de
        ld de,z_buffer
        ld bc,SECTOR_SIZE
        ex de,hl
        ldir
        ex de,hl
        pop de
        pop bc
        call next_sector
        jr nz,.sector
        ret
.failed:
        call give_up
        db "DISK READ ERROR", 0

; The same the other way.
write_tracks:
        ld e,0
.sector:
        call write_sector
        jr nz,.failed
        call next_sector
        jr nz,.sector
        ret
.failed:
        call give_up
        db "DISK WRITE ERROR", 0

; In and out: D = track, E = sector, B = tracks left.  Out: Z when none is.
next_sector:
        inc e
        ld a,e
        sub SECTORS_PER_TRACK
        ret nz
        ld e,a
        inc d
        dec b
        ret

; Prints the message that follows the call, and goes back to the menu.
give_up:
        call print_newline
        pop hl
        call print_string
        call report_failure
        jp continue
