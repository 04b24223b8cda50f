; Naming a file after the command's first argument.

        include "file.asm"

; Takes drive and name from DEFAULT_FCB, and the three characters of the type from after the call.
; In: IX = file, HL = buffer, A = its size in records.  Changes: BC, DE, HL.
name_file_with_type:
        call set_file_buffer
        ld hl,DEFAULT_FCB
        call set_file_name
; In: IX = file, with the type after the call.  Changes: BC, DE, HL.
set_type_from_caller:
        push ix
        pop hl
        ld bc,FCB_TYPE
        add hl,bc
        ex de,hl
        pop hl
        ld c,TYPE_LENGTH
        ldir
        jp (hl)
