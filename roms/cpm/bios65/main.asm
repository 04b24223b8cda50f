; BIOS65: serves the Z80's mailbox commands through the KERNAL's jump table.

        cpu 6510
        include "../../include/c64.asm"
        include "../../include/mailbox.asm"

DISPATCH_TABLE = $0a28          ; other people's programs patch it

        org BIOS65
run_z80:
        lda #RUN_Z80
        sta PROCESSOR_SWITCH
        nop                     ; the switch may lose this byte
        assert $ == BIOS65_SERVE_CALL, "BOOT80 patches this call"
        jsr serve_command
        jmp run_z80

serve_command:
        lda MAILBOX_COMMAND
        cmp #COMMAND_USER_VECTOR + 1
        bcs other_command
        asl a
        adc #lo(handlers)
        sta .jump + 1
.jump:  jmp (handlers)

other_command:
        cmp #COMMAND_RESET
        bne .user_port
        jmp (RESET_VECTOR)
.user_port:
        jmp serve_user_port

        org DISPATCH_TABLE
handlers:
        dw read_sector, write_sector, scan_keys, show_character, succeed
        dw print_character, format_disk, USER_CODE_1, USER_CODE_2, call_vector

call_vector:
        jmp (MAILBOX_VECTOR)

scan_keys:
        jsr SCNKEY
        lda CURRENT_KEY
        sta MAILBOX_KEY
        rts

show_character:
        lda #0
        sta QUOTE_MODE
        lda MAILBOX_DATA
        jmp CHROUT

succeed:
        clc
; In: carry set if the command failed.
report: lda #0
        bcc .store
        lda #MAILBOX_FAILED
.store: sta MAILBOX_DATA
        rts

        include "disk.asm"
        include "printer.asm"

; The host gives large folder drives only to a system that carries this name.
        db "c64cpm"

        include "key-tables.asm"
