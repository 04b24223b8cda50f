; Runs once, as the BDOS's buffers then overwrite it.

SMALLEST_CCP_PAGE = $34
SMALLEST_SYSTEM_K = 20
CALL_OPCODE = $cd
HALT_OPCODE = $76
FIRST_FREE_RESTART = $08
RESTARTS_END = $40

cold_boot:
        ld sp,TPA
        ld hl,reload_system
        ld (bios + BIOS_BOOT + 1),hl
        xor a
        ld (IO_BYTE),a
        ld (DRIVE_AND_USER),a
        ld hl,glances
        ld (hl),GLANCES_PER_SCAN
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

; BOOT80 is still there, and a program that crashed into it would load sectors for ever.
        ld hl,FIRST_FREE_RESTART
        ld b,RESTARTS_END - FIRST_FREE_RESTART
.restart:
        ld (hl),HALT_OPCODE
        inc l
        djnz .restart

        call fit_cartridge
        call write_memory_size
        ld hl,sign_on
        call print_text
        ld a,(gated)
        or a
        call nz,build_gate
        jp start_ccp

; Where memory cycles reach the chips, a 60K system has to make do with 52K. Elsewhere IN and OUT are needed.
fit_cartridge:
        ld hl,UNUSED_VIC_REGISTER + Z80_VIEW
        xor a
        ld (hl),a
        cp (hl)
        jr z,use_ports
        ld a,hi(CCP)
        cp hi(HIGH_CCP)
        ret nz
        ld a,1
        ld (gated),a
        ret

        macro call_instead place, routine
        ld (place),a
        ld hl,routine
        ld (place + 1),hl
        endm
use_ports:
        ld a,CALL_OPCODE
        call_instead console_status.glance, glance_by_port
        call_instead scan_keys.select, select_by_port
        ld hl,.switch
        ld de,serve.switch
        ld bc,SWITCH_BY_PORT_SIZE
        ldir
        ret
.switch:
        switch_to_6510
        ret
SWITCH_BY_PORT_SIZE = $ - .switch

; Worked out here, since relocation can only add to a page number.
write_memory_size:
        ld a,(gated)
        or a
        ld a,GATED_SYSTEM_K
        jr nz,.known
        ld a,hi(CCP)
        sub SMALLEST_CCP_PAGE
        rrca
        rrca
        add a,SMALLEST_SYSTEM_K
.known: ld hl,memory_size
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
        disk_header allocation_vector_c
        disk_header allocation_vector_d

sign_on:
        db FORM_FEED, "c64cpm "
memory_size:
        db "00K CP/M 2.2", CR, LF, 0
