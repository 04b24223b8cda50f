; The 52K system's gate: what programs find through page zero, in the last two pages below the chips. Programs patch
; the BIOS's jump table and the BDOS's error handlers there, so the real ones are made to lead through the gate's.

ERROR_HANDLERS = 4
BIOS_ENTRIES = 17

; Runs at the cold boot.
build_gate:
        ld hl,gate_code
        ld de,GATE_BDOS
        ld bc,GATE_CODE_SIZE
        ldir
        ld hl,bios
        ld de,GATE_BIOS
        ld c,3 * BIOS_ENTRIES
        ldir
.entry: dec hl
        ld (hl),d
        dec hl
        ld a,l
        dec a
        ld (hl),a
        dec l
        jr nz,.entry
        ld hl,open_gate
        ld (start_ccp.jump + 1),hl
        ret

gate_code:
        phase GATE_BDOS
        ds BDOS_ENTRY & $ff
gate_entry:
        jp BDOS_ENTRY
gate_handlers:
        ds 2 * ERROR_HANDLERS

        macro relay number
        ld hl,(gate_handlers + 2 * number)
        jp (hl)
        endm
relays: relay 0
        relay 1
        relay 2
        relay 3
relay_addresses:
        dw relays, relays + 4, relays + 8, relays + 12

; Ends each boot, when the BDOS has just been loaded. In: C = drive and user, for the CCP.
open_gate:
        push bc
        ld hl,BDOS_ENTRY + 3
        push hl
        ld de,gate_handlers
        ld bc,2 * ERROR_HANDLERS
        ldir
        pop de
        ld hl,relay_addresses
        ld c,2 * ERROR_HANDLERS
        ldir
        pop bc
        ld hl,GATE_BIOS + BIOS_WBOOT
        ld (BIOS_POINTER),hl
        ld hl,gate_entry
        ld (BDOS_POINTER),hl
        jp CCP

GATE_CODE_SIZE = $ - GATE_BDOS
        dephase
