; The 6510's code that keeps the KERNAL banked out while the Z80 runs. BIOS65 calls it in place of serve_command.

banking_code:
        cpu 6510
        phase BANKING_CODE

; An NMI that finds the KERNAL banked out comes here, and is passed on to it.
forward_nmi:
        pha
        lda #hi(.back)
        pha
        lda #lo(.back)
        pha
        php
        inc PROCESSOR_PORT
        assert BANKS_WITHOUT_KERNAL + 1 == BANKS_WITHOUT_BASIC
        jmp (HARDWARE_NMI_VECTOR)
.back:  dec PROCESSOR_PORT
        pla
        rti

serve_with_kernal:
        lda #BANKS_WITHOUT_BASIC
        sta PROCESSOR_PORT
        cli
.call:  jsr $ffff               ; gets the address that BIOS65 called
        sei
        lda #BANKS_WITHOUT_KERNAL
        sta PROCESSOR_PORT
        rts

BANKING_CODE_SIZE = $ - BANKING_CODE
        dephase
        cpu z80
