; ASM NAME[.shp]: assembles the 8080 source NAME.ASM into NAME.HEX and NAME.PRN in two passes.
;
; Unless its comment says otherwise, a routine of this program may change every register.

        include "../../include/cpm.asm"

        org TPA

        ld sp,stack_top
        call print_inline
        db "c64cpm 8080 ASSEMBLER", CR, LF, 0
        call open_files
        call start_symbols
        call run_pass
        ld hl,last_pass
        inc (hl)
        call start_listing
        call run_pass
        call finish_hex
        call print_summary
        call close_files
        ld a,(error_listed)
        or a
        call nz,report_failure
finish: call print_inline
        db "END OF ASSEMBLY", CR, LF, 0
        jp exit_success

run_pass:
        ld hl,0
        call set_location
        call clear_listing_line
        call rewind_source
        jp assemble_statements

; Prints the address after the program, and how many 256ths of the symbol table are in use.
print_summary:
        ld hl,(location)
        call print_hex_word
        call print_newline
        call symbol_table_use
        ld a,h
        call hex_digit
        call print_char
        ld a,l
        call print_hex_byte
        call print_inline
        db "H USE FACTOR", CR, LF, 0
        ret

; Gives up in the middle of the work.  In: HL = message.
abort:  call print_string
        call print_newline
        call discard_output
        call report_failure
        jp finish

; Out: Z in the first pass, which only gathers symbols.  Changes: A.
is_last_pass:
        ld a,(last_pass)
        or a
        ret

last_pass:
        db 0

        include "files.asm"
        include "source.asm"
        include "scanner.asm"
        include "numbers.asm"
        include "symbols.asm"
        include "keywords.asm"
        include "expression.asm"
        include "operators.asm"
        include "statements.asm"
        include "directives.asm"
        include "instructions.asm"
        include "errors.asm"
        include "listing.asm"
        include "hex-output.asm"
        include "../common/exit.asm"
        include "../common/file-type.asm"
        include "../common/jump-table.asm"
        include "../common/parse-hex.asm"
        include "../common/print-hex.asm"
        include "../common/read-file.asm"
        include "../common/replace-file.asm"
        include "../common/wildcards.asm"

source_file:    reserve FILE_SIZE
hex_file:       reserve FILE_SIZE
listing_file:   reserve FILE_SIZE
source_buffer:  reserve SOURCE_RECORDS * RECORD_SIZE
hex_buffer:     reserve HEX_RECORDS * RECORD_SIZE
listing_buffer: reserve LISTING_RECORDS * RECORD_SIZE
listing_line:   reserve LISTING_WIDTH + 2
token_text:     reserve MAX_TOKEN_LENGTH + 1
hash_chains:    reserve 2 * HASH_CHAIN_COUNT
                reserve 96
stack_top:

        assert $ <= SYMBOL_TABLE, "the buffers reach into the symbol table"
