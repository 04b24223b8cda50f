; Replacing a file through a temporary one, so that the old file lasts until the new one is whole. Between
; `begin_replacement` and the end, write with write-file.asm; the FCB then holds the temporary name.

        include "write-file.asm"

; Creates NAME.$$x. Files of one name that are written at the same time each need their own x; the usual one is `$`.
; In: IX = file with its final name, A = x.  Out: carry if the directory is full.
begin_replacement:
        ld (ix+FILE_FINAL_TYPE),'$'
        ld (ix+FILE_FINAL_TYPE+1),'$'
        ld (ix+FILE_FINAL_TYPE+2),a
        call swap_types
        jp create_file

; Closes the temporary file and puts it in the old one's place. If it is not whole, it is erased instead.
; In: IX = file.  Out: carry if the old file stays.
finish_replacement:
        call close_file
        jr c,abandon_replacement
        call swap_types
        call delete_file
        call swap_types
; Gives a closed file the type in FILE_FINAL_TYPE, which no file of its name may have yet.
; In: IX = file.  Out: carry if the file does not exist.
rename_to_final_type:
        push bc
        push de
        push hl
        call swap_types
        push ix
        pop de
        ld hl,RENAME_NEW_NAME
        add hl,de
        ex de,hl
        ld bc,FCB_EX
        ldir
        call swap_types
        pop hl
        pop de
        pop bc
        ld a,F_RENAME
        jp file_call_from_start

; Erases the temporary file.  In: IX = file.  Out: carry.
abandon_replacement:
        ld a,F_CLOSE                 ; the BDOS frees only the blocks that the directory lists
        call file_call
        call delete_file
        scf
        ret

; Exchanges the FCB's type with FILE_FINAL_TYPE.  In: IX = file.
swap_types:
        push bc
        push ix
        ld b,TYPE_LENGTH
.next:  ld a,(ix+FCB_TYPE)
        ld c,(ix+FILE_FINAL_TYPE)
        ld (ix+FCB_TYPE),c
        ld (ix+FILE_FINAL_TYPE),a
        inc ix
        djnz .next
        pop ix
        pop bc
        ret

RENAME_NEW_NAME = 16                    ; where in the FCB the BDOS looks for the new name
