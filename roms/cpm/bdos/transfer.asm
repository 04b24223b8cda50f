; Records to and from the drive in use, numbered from the start of its directory.

f_set_dma:
        ld b,d
        call set_dma
        jp return_zero

; In: BC = address.
set_dma:
        ld (dma),bc
; Between calls the BIOS has the program's address.
restore_dma:
        ld bc,(dma)
        jp BIOS + BIOS_SETDMA

aim_at_directory_buffer:
        ld bc,(directory_buffer)
        jp BIOS + BIOS_SETDMA

; In: HL = record.
read_record:
        call seek_record
        call BIOS + BIOS_READ
        or a
        ret z
        jp bad_sector

; In: HL = record, C = the kind of write.
write_record:
        push bc
        call seek_record
        pop bc
        call BIOS + BIOS_WRITE
        or a
        ret z
        jp bad_sector

; Most records lie on the last one's track or the next, so counting on from there beats dividing.
; In: HL = record.
seek_record:
        ld de,(records_per_track)
        ld a,d
        dec a
        or e
        jr z,.tracks_of_256
        ld bc,(track_start)
        push hl
        sbc hl,bc
        jr nc,.onwards
        call rewind_tracks
        pop hl
        push hl
        or a
.onwards:
        ld bc,(track)
        dec bc
.count: inc bc
        sbc hl,de
        jr nc,.count
        add hl,de
        ld (track),bc
        ex de,hl
        pop hl
        or a
        sbc hl,de
        ld (track_start),hl
        jr .tell_bios
.tracks_of_256:
        ld c,h
        ld b,a
        ld e,l
        ld d,a
; BC = track, DE = record in it.
.tell_bios:
        push de
        ld hl,(system_tracks)
        add hl,bc
        ld b,h
        ld c,l
        call BIOS + BIOS_SETTRK
        pop bc
        ld de,(sector_table)
        call BIOS + BIOS_SECTRAN
        ld b,h
        ld c,l
        jp BIOS + BIOS_SETSEC

; Changes HL only.
rewind_tracks:
        ld hl,0
        ld (track),hl
        ld (track_start),hl
        ret

dma:    dw DEFAULT_DMA
track:  dw 0
track_start:                    ; its first record
        dw 0
