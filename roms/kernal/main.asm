; The KERNAL: 8K at $E000. The gaps keep a few routines at the addresses that C64 programs call directly.
        cpu 6510
        include "hardware.asm"
        include "variables.asm"
        include "rs232/variables.asm"

        org $e000
        include "io/bus.asm"
        include "io/files.asm"
        include "io/channels.asm"
        include "io/load-save.asm"
        include "io/messages.asm"

        org $e544
        jmp clearScreen
        org $e566
        jmp homeCursor
        org $e56c
        jmp locateCursor
        include "editor/print.asm"
        include "editor/cursor.asm"
        include "editor/edit.asm"
        include "editor/input.asm"

        org $ea31
        include "irq.asm"
        include "keyboard.asm"
        include "key-tables.asm"
        include "clock.asm"
        include "editor/scroll.asm"
        include "editor/tables.asm"
        include "shell/main.asm"
        include "rs232/channel.asm"
        include "rs232/bits.asm"

        org $fce2
        include "reset.asm"
        include "system.asm"

        org $ff81
        include "jump-table.asm"
