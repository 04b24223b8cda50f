; Runs once, as the BDOS's buffers then overwrite it.

SMALLEST_CCP_PAGE = $34
SMALLEST_SYSTEM_K = 20

cold_boot:
        ld sp,TPA
        ld hl,reload_system
        ld (bios + BIOS_BOOT + 1),hl
        xor a
        ld (IO_BYTE),a
        ld (DRIVE_AND_USER),a
        ld a,(z_io_type)
        cpl
        and 1 << CAPS_OFF_BIT
        jr z,.caps_known
        ld a,1
.caps_known:
        ld (caps),a

        ld hl,initial_headers
        ld de,disk_headers
        ld bc,DRIVES * DPH_SIZE
        ldir

        call write_memory_size
        ld hl,sign_on
        call print_text
        jp start_ccp

; Worked out here, since relocation can only add to a page number.
write_memory_size:
        ld a,hi(CCP)
        sub SMALLEST_CCP_PAGE
        rrca
        rrca
        add a,SMALLEST_SYSTEM_K
        ld hl,memory_size
.tens:  inc (hl)
        sub 10
        cp 10
        jr nc,.tens
        inc hl
        add a,(hl)
        ld (hl),a
        ret

; A floppy's allocation vector is short, which leaves room for its checksums. The large format has none.
        macro disk_header allocation
        dw 0, 0, 0, 0, directory_buffer, floppy_parameters
        dw allocation + ALLOCATION_SIZE - FLOPPY_CHECKED_RECORDS, allocation
        endm
initial_headers:
        disk_header allocation_vectors
        disk_header allocation_vectors + ALLOCATION_SIZE
        disk_header allocation_vectors + 2 * ALLOCATION_SIZE
        disk_header last_allocation_vector

sign_on:
        db FORM_FEED, "c64cpm "
memory_size:
        db "00K CP/M 2.2", CR, LF, 0
