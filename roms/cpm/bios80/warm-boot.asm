; Reloading the CCP and BDOS from drive A.

RELOADED_SECTORS = (CCP_SIZE + BDOS_SIZE) / SECTOR_SIZE
JUMP_OPCODE = $c3

warm_boot:
        ld sp,TPA
        call release_held_record
        call forget_buffer
        xor a
        call set_shortcuts
        ld hl,1 << 8 | CCP_SECTOR
        ld de,CCP
.sector:
        call load_system_sector
        inc l
        ld a,l
        sub SECTORS_PER_TRACK
        jr c,.same_track
        ld l,a
        inc h
.same_track:
        ld a,d
        cp hi(CCP) + RELOADED_SECTORS
        jr nz,.sector

        ld a,(BDOS_ENTRY)
        cp JUMP_OPCODE
        jr nz,ask_for_system
        ld a,(BDOS_ENTRY + 2)
        sub hi(BDOS_ENTRY)
        cp hi(BDOS_SIZE)
        jr nc,reload_system     ; SYSGEN has put a system of another size on the disk

start_ccp:
        ld a,JUMP_OPCODE
        ld (WARM_BOOT),a
        ld (BDOS),a
        ld hl,bios + BIOS_WBOOT
        ld (BIOS_POINTER),hl
        ld hl,BDOS_ENTRY
        ld (BDOS_POINTER),hl
        ld hl,DEFAULT_DMA
        ld (dma),hl
        ld a,(DRIVE_AND_USER)
        ld c,a
.jump:  jp CCP

; Starts whatever system is on drive A, as at power-on.
reload_system:
        ld sp,TPA + SECTOR_SIZE
        ld hl,1 << 8 | BOOT80_SECTOR
        ld de,0
        call load_system_sector
        rst 0

; In: H = track, L = sector, DE = destination. Out: DE past the sector. Keeps HL.
load_system_sector:
        push hl
        push de
        xor a
        call fetch_sector
        pop de
        ld hl,z_buffer
        ld bc,SECTOR_SIZE
        ldir
        pop hl
        ret z
ask_for_system:
        xor a
        call ask_for_disk
        jr warm_boot
