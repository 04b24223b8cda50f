; Moving the system's image to and from the system tracks, through the BIOS.

RECORDS_PER_SECTOR = SECTOR_SIZE / RECORD_SIZE

; Finishes the question that the caller has begun, and does the work.  In: A = BIOS_READ or BIOS_WRITE.
transfer_system:
        ld (operation),a
        call print_inline
        db " ON ", 0
        ld a,(drive)
        add a,'A'
        call print_char
        call print_inline
        db ", THEN TYPE RETURN", 0
        call expect_return
        ld a,(drive)
        ld c,a
        ld e,0
        ld a,BIOS_SELDSK
        call bios_call
        ld a,h
        or l
        jr z,.no_drive
        ld de,BOOT80_SECTOR * RECORDS_PER_SECTOR
        ld hl,SYSTEM_IMAGE
        ld b,IMAGE_SIZE / RECORD_SIZE
.record:
        push bc
        push de
        push hl
        call transfer_record
        pop hl
        pop de
        ld bc,RECORD_SIZE
        add hl,bc
        pop bc
        inc e
        ld a,e
        sub SECTORS_PER_TRACK * RECORDS_PER_SECTOR
        jr nz,.same_track
        ld e,a
        inc d
.same_track:
        djnz .record
        call print_inline
        db CR, LF, "FUNCTION COMPLETE", 0
        ret
.no_drive:
        call print_inline
        db CR, LF, "NO SUCH DRIVE", 0
        jp give_up

; In: D = track, E = record, HL = memory.
transfer_record:
        push de
        push de
        ld b,h
        ld c,l
        ld a,BIOS_SETDMA
        call bios_call
        pop bc
        ld c,b
        ld b,0
        ld a,BIOS_SETTRK
        call bios_call
        pop bc
        ld b,0
        ld a,BIOS_SETSEC
        call bios_call
        ld c,WRITE_NORMAL
        ld a,(operation)
        call bios_call
        or a
        ret z
        call report_failure
        call print_inline
        db CR, LF, "PERMANENT ERROR, TYPE RETURN TO IGNORE", 0
; Any other key ends the program.
expect_return:
        call read_key
        cp CR
        ret z
        jp finish

operation:
        db 0
