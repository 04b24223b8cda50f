; The BIOS's disk entries: 128-byte records on 256-byte sectors.
;
; The first record of a sector is held back until the next transfer. Usually that brings the second,
; and the sector is written once, without being read.

; In: C = drive, E bit 0 clear if the BDOS is logging it in. Out: HL = its disk header, or 0. Keeps BC.
select_disk:
        ld hl,0
        ld a,c
        cp DRIVES
        ret nc
        ld (chosen_drive),a
        add a,a
        add a,a
        add a,a
        add a,a
        assert DPH_SIZE == 16
        bit 0,e
        ld hl,disk_headers + DPH_PARAMETERS
        push af
        call byte_at_offset
        pop af
        call z,find_format
        ld de,-DPH_PARAMETERS
        add hl,de
        ret

; In: HL = a disk header's DPB pointer, which this sets. Out: HL kept, or DPH_PARAMETERS if C or D is absent.
; Keeps BC.
find_format:
        push bc
        call .find
        pop bc
        ret
.find:  push hl
        call release_held_record
        ld (buffered_track),a           ; 0 or 1: not the track that is wanted now
        ld hl,DOS_DIRECTORY_TRACK << 8
        ld a,(chosen_drive)
        call fetch_sector
        pop hl
        ld de,floppy_parameters
        jr nz,.unreadable
        ld a,(z_buffer + MARK_OFFSET)
        cp DESCRIBED_MARK
        jr z,.described
        cp LARGE_MARK
        jr nz,.known
        ld e,lo(large_parameters)
        assert hi(floppy_parameters) == hi(large_parameters), "both formats must lie in one page"
.known: ld (hl),e
        inc hl
        ld (hl),d
        dec hl
        ret
.unreadable:
        ld a,(chosen_drive)
        cp 2
        jr c,.known
        ld hl,DPH_PARAMETERS
        ret
; Such a disk has no checksums, so its DPB can take their place.
.described:
        push hl
        inc hl
        inc hl
        assert DPH_CHECKSUMS == DPH_PARAMETERS + 2 && DPB_SIZE <= FLOPPY_CHECKED_RECORDS
        ld e,(hl)
        inc hl
        ld d,(hl)
        push de
        ld hl,z_buffer + MARK_OFFSET + 1
        ld bc,DPB_SIZE
        ldir
        pop de
        pop hl
        jr .known

; The disk may have been changed, so the buffer is read anew.
home:   ld a,1
        ld (chosen_track),a
        jp forget_buffer

; In: C = CP/M track. Commodore's count from 1, and the DOS keeps one for its directory. Changes nothing.
set_track:
        push af
        ld a,c
        inc a
        cp DOS_DIRECTORY_TRACK
        sbc a,-1
        ld (chosen_track),a
        pop af
        ret

; In: C = record in the track.
set_sector:
        ld a,c
        ld (chosen_record),a
        ret

; In: BC = record. Out: HL = the same.
translate_sector:
        ld h,b
        ld l,c
        ret

; In: BC = address.
set_dma:
        ld (dma),bc
        ret

; Out: A = 0, or 1 on failure. Keeps B.
read_record:
        ld a,(held_track)
        or a
        call nz,release_held_record
        ret nz
        ld hl,chosen_place
        call fetch_place
        ret nz
        ex de,hl
        ld de,(dma)
; Copies a record from HL to DE. Keeps A, Z and BC.
copy_record:
        push bc
        ld bc,RECORD_SIZE
        ldir
        pop bc
        ret

; In: C = kind of write. Out: A = 0, or 1 on failure. Keeps B.
write_record:
        ld hl,(held_place)
        inc l
        ld de,(chosen_place)
        or a
        sbc hl,de
        jr nz,.alone
        ld a,(held_place + 2)
        ld hl,chosen_drive
        cp (hl)
        jr z,write_pair
.alone: push bc
        call release_held_record
        pop bc
        ret nz
        ld hl,chosen_place
        ld de,(dma)
        bit 0,(hl)
        jr nz,update_sector
        dec c
        assert WRITE_DIRECTORY == 1
        jr z,update_sector
        ld hl,(chosen_place)
        ld (held_place),hl
        ld a,(chosen_drive)
        ld (held_place + 2),a
        ex de,hl
        ld de,held_record
        xor a
        jr copy_record

; Writes the held record and the one at the DMA address as one sector.
write_pair:
        ld hl,(held_place)
        srl l
        call address_sector
        xor a
        ld (held_track),a
        ld hl,held_record
        ld de,z_buffer
        call copy_record
        ld hl,(dma)
        jr copy_and_store

; Writes the held record, if there is one. Out: A = 0 and Z, or 1 and NZ on failure.
release_held_record:
        ld a,(held_track)
        or a
        ret z
        ld hl,held_place
        ld de,held_record
        call update_sector
        ld hl,held_track
        ld (hl),0
        ret

; In: HL = place, DE = the record's new bytes. Out: A = 0 and Z, or 1 and NZ on failure.
update_sector:
        push de
        call fetch_place
        pop hl
        ret nz
copy_and_store:
        call copy_record
        ld a,COMMAND_WRITE
        jr transfer_sector
