; The debugger proper, and its commands. Programs find its first byte in the word at 0006h, and so stay below it.
;
; Unless its comment says otherwise, a routine of this program may change every register.

        include "../../include/cpm.asm"
        include "layout.asm"

JUMP_OPCODE = $c3

        org ORIGIN
real_bdos:
        jp 0
        assert $ == ORIGIN + START_OFFSET
        ld sp,stack_top
        ld hl,(BDOS_POINTER)
        ld (real_bdos + 1),hl
        ld hl,real_bdos
        ld (BDOS_POINTER),hl
        call prepare_execution
        ld a,(DEFAULT_FCB + FCB_NAME)
        cp ' '
        ld hl,0
        call nz,load_file
next_command:
        ld sp,stack_top
        call print_newline
        ld a,'-'
        call print_char
        call read_input
        jr z,next_command
        call next_character
        ld hl,command_letters + COMMAND_COUNT - 1
        ld bc,COMMAND_COUNT
        cpdr
        jr nz,error
        ld a,c
        ld hl,command_routines
        call jump_through_table
        jr next_command

command_letters:
        db "ADFGHILMRSTUX"
COMMAND_COUNT = $ - command_letters
command_routines:
        dw assemble_command, display_command, fill_command, go_command, hex_command, input_command, list_command
        dw move_command, read_command, substitute_command, trace_command, untrace_command, examine_command

error:  call print_error
        jr next_command

print_error:
        call print_inline
        db CR, LF, "?", 0
        ret

        include "arguments.asm"
        include "memory.asm"
        include "mnemonics.asm"
        include "list.asm"
        include "assemble.asm"
        include "registers.asm"
        include "execute.asm"
        include "successors.asm"
        include "load.asm"
        include "../common/exit.asm"
        include "../common/input.asm"
        include "../common/jump-table.asm"
        include "../common/parse-file-name.asm"
        include "../common/print-hex.asm"
        include "../common/read-hex.asm"

input_buffer:   reserve INPUT_LENGTH + 3
arguments:      reserve 2 * MOST_ARGUMENTS
breakpoints:    reserve MOST_BREAKPOINTS * BREAKPOINT_SIZE
input_file:     reserve FILE_SIZE
file_buffer:    reserve RECORD_SIZE
                reserve 64
stack_top:
        assert $ <= ORIGIN + RESIDENT_PAGES * $100, "DDT outgrows its pages"
