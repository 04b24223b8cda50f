; ED NAME [DRIVE: or NEW NAME]: the line editor. Text goes from the file through a buffer to a temporary file, which
; takes the file's place at the end.
;
; Unless its comment says otherwise, a routine of this program may change every register.

        include "../../include/cpm.asm"

        org TPA
        ld sp,stack_top
        call name_files
start_editing:
        call open_files
restart_buffer:
        call clear_buffer
next_line:
        ld sp,stack_top
        call prompt
        call run_command_line
        jr next_line

; Each ends the command line. The text stays as it is.
unknown_command:
        ld b,'?'
        jr break
not_found:
        ld b,'#'
        jr break
buffer_full:
        ld b,'>'
        jr break
no_library:
        ld a,' '
        ld (last_character),a
        ld b,'O'
; In: B = the sign of the cause.
break:  call new_line
        call print_inline
        db "BREAK ", $22, 0
        ld a,b
        call print_char
        call print_inline
        db $22, " AT ", 0
        ld a,(last_character)
        call show_character
        call new_line
        jr next_line

        include "buffer.asm"
        include "command-line.asm"
        include "commands.asm"
        include "display.asm"
        include "files.asm"
        include "insert.asm"
        include "library.asm"
        include "search.asm"
        include "transfer.asm"
        include "../common/exit.asm"
        include "../common/input.asm"
        include "../common/parse-decimal.asm"
        include "../common/parse-file-name.asm"
        include "../common/print-decimal.asm"
        include "../common/read-file.asm"
        include "../common/replace-file.asm"
        include "../common/wildcards.asm"

source_file:    reserve FILE_SIZE
output_file:    reserve FILE_SIZE
backup_file:    reserve FILE_SIZE
library_file:   reserve FILE_SIZE
scrap_file:     reserve FILE_SIZE
final_name:     reserve FCB_EX
source_buffer:  reserve BUFFER_RECORDS * RECORD_SIZE
output_buffer:  reserve BUFFER_RECORDS * RECORD_SIZE
library_buffer: reserve RECORD_SIZE
scrap_buffer:   reserve RECORD_SIZE
command_buffer: reserve 2
command_text:   reserve COMMAND_LENGTH + 1
strings:        reserve 2 * COMMAND_LENGTH + 3
                reserve 96
stack_top:
text_start = $ + 1                      ; after a line feed, so that the first line begins like any other
