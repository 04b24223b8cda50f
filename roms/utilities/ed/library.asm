; Library files: R reads one, and X gathers lines in the scrap file, which R reads when it is given no name.

scrap_name:
        db 0, "X$$$$$$$LIB"

; 0X empties it.
write_scrap:
        call signed_count
        ld a,d
        or e
        jr z,erase_scrap
        call lines_ahead
        call span_to
        ld ix,scrap_file
        ld a,(has_scrap)
        or a
        call z,create_scrap
        jp write_text

; In: IX = the scrap file.  Keeps BC and HL.
create_scrap:
        push hl
        ld hl,scrap_name
        call set_file_name
        ld hl,scrap_buffer
        ld a,1
        ld (has_scrap),a
        call set_file_buffer
        pop hl
        call create_file
        ret nc
        jp disk_full

erase_scrap:
        ld hl,has_scrap
        ld a,(hl)
        or a
        ret z
        ld (hl),0
        ld ix,scrap_file
        jp abandon_replacement

read_library:
        ld hl,(command_position)
        ld de,library_file
        call parse_file_name
        ld (command_position),hl
        ld a,(library_file + FCB_NAME)
        cp ' '
        jr z,read_scrap
        ld hl,scrap_name + FCB_TYPE
        ld de,library_file + FCB_TYPE
        ld bc,TYPE_LENGTH
        ld a,(de)
        cp ' '
        jr nz,insert_library
        ldir
insert_library:
        ld ix,library_file
        ld hl,library_buffer
        ld a,1
        call set_file_buffer
        call open_file
        jp c,no_library
.next:  call read_byte
        cp END_OF_FILE
        ret z
        call translate
        call insert_character
        jr .next

; Closing leaves the scrap file ready for more. Its unfinished record is still in memory.
read_scrap:
        xor a
        ld (translating),a
        ld ix,library_file
        ld hl,scrap_name
        call set_file_name
        ld a,(has_scrap)
        or a
        jr z,insert_library
        ld ix,scrap_file
        ld a,F_CLOSE
        call file_call
        call insert_library
        ld hl,scrap_buffer
.next:  ld a,(scrap_file + FILE_NEXT)
        cp l
        ret z
        ld a,(hl)
        call insert_character
        inc hl
        jr .next

has_scrap:
        db 0
