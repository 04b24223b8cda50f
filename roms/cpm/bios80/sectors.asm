; Whole sectors in the mailbox's buffer, and the disk changes that a single drive needs.

; In: HL = place. Out: DE = the record in the buffer; A = 0 and Z, or 1 and NZ on failure.
fetch_place:
        ld e,(hl)
        inc hl
        ld d,(hl)
        inc hl
        ld a,(hl)
        ex de,hl
        srl l
        ld de,z_buffer
        jr nc,.half_known
        ld e,RECORD_SIZE
.half_known:
        push de
        call fetch_sector
        pop de
        ret

; In: A = drive, H = track, L = sector. Out: A = 0 and Z, or 1 and NZ on failure.
fetch_sector:
        call address_sector
        ld a,(buffered_track)
        sub h
        ret z
        ld a,COMMAND_READ
; In: A = command for the mailbox's sector. Out: A = 0 and Z, or 1 and NZ on failure.
transfer_sector:
        call serve
        ld a,(z_track)
        ld (buffered_track),a
        ld a,(z_data)
        or a
        ret z
        call forget_buffer
        inc a
        ret

; Puts a sector's address in the mailbox, with its disk in the drive. In: A = drive, H = track, L = sector. Keeps HL.
address_sector:
        ld c,a
        cp 2
        jr nc,.unit_known
        ld a,(z_io_type)
        rra
        assert TWO_DRIVES_BIT == 0
        jr c,.unit_known
        ld a,(drive_inserted)
        cp c
        ld a,c
        push hl
        call nz,ask_for_disk
        pop hl
        ld c,0
.unit_known:
        ld de,(z_sector)
        ld (z_sector),hl
        ld a,(z_drive)
        cp c
        ld a,c
        ld (z_drive),a
        jr nz,forget_buffer
        ld a,e
        cp l
        jr nz,forget_buffer
        ld a,d
        cp h
        ret z
; Out: A = 0. Changes nothing else but the flags.
forget_buffer:
        xor a
        ld (buffered_track),a
        ret

; In: A = drive.
ask_for_disk:
        ld (drive_inserted),a
        add a,'A'
        ld (.letter),a
        ld hl,.prompt
        call print_text
.wait:  call read_key
        cp CR
        jr nz,.wait
        jr forget_buffer
.prompt:
        db CR, LF, "Insert disk "
.letter:
        db "A into drive 0, press return", 0
