; The three files, and the letters after the name that say where each one is.

SOURCE_RECORDS = 8
HEX_RECORDS = 6
LISTING_RECORDS = 8

; Letters that stand in a drive's place
TO_NOWHERE = 'Z'
TO_CONSOLE = 'X'

source_letter = DEFAULT_FCB + FCB_TYPE
hex_letter = source_letter + 1
listing_letter = source_letter + 2

; The source comes first, so that a mistyped name erases nothing. The old listing is erased at once, as a disk seldom
; has room for two; the old HEX file lasts until the new one is whole.
open_files:
        ld de,DEFAULT_FCB
        call has_wildcard
        jr z,bad_name
        ld ix,source_file
        ld hl,source_buffer
        ld a,SOURCE_RECORDS
        ld bc,source_letter
        call prepare_file
        db "ASM"
        call open_file
        ld hl,.no_source
        jr c,refuse
        call create_listing_file
        call nc,create_hex_file
        ret nc
        ld hl,.no_directory_space
        jr refuse
.no_source:
        db "NO SOURCE FILE PRESENT", 0
.no_directory_space:
        db "NO DIRECTORY SPACE", 0

bad_name:
        ld hl,.message
        jr refuse
.message:
        db "SOURCE FILE NAME ERROR", 0

; Gives up before the work has begun.  In: HL = message.
refuse: call print_string
        call print_newline
        jp exit_failure

; Out: carry if the directory is full.
create_listing_file:
        call has_listing_file
        ret z
        ld hl,listing_buffer
        ld a,LISTING_RECORDS
        ld bc,listing_letter
        call prepare_file
        db "PRN"
        jp create_file

; Out: carry if the directory is full.
create_hex_file:
        call has_hex_file
        ret z
        ld hl,hex_buffer
        ld a,HEX_RECORDS
        ld bc,hex_letter
        call prepare_file
        db "HEX"
        ld a,'$'
        jp begin_replacement

; Gives a file its buffer, drive and name, and the type that follows the call.
; In: IX = file, HL = buffer, A = its size in records, BC = where the drive's letter is.
prepare_file:
        call set_file_buffer
        ld hl,DEFAULT_FCB
        call set_file_name
        ld a,(hl)
        or a
        jr nz,.type                     ; a drive before the name counts for all three files
        ld a,(bc)
        cp ' '
        jr z,.type
        sub 'A'
        cp 'Z' - 'A' + 1
        jp nc,bad_name
        inc a
        ld (ix+FCB_DRIVE),a
.type:  jp set_type_from_caller

; Out: IX = the file; Z and no carry if none is wanted.  Changes: A.
has_listing_file:
        ld ix,listing_file
        ld a,(listing_letter)
        cp TO_CONSOLE
        ret z
        cp TO_NOWHERE
        ret

; Out: IX = the file; Z and no carry if none is wanted.  Changes: A.
has_hex_file:
        ld ix,hex_file
        ld a,(hex_letter)
        cp TO_NOWHERE
        ret

close_files:
        call has_listing_file
        call nz,close_file
        jr c,disk_full
        call has_hex_file
        call nz,finish_replacement
        ret nc
disk_full:
        ld hl,.message
        jp abort
.message:
        db "OUTPUT FILE WRITE ERROR", 0

; In: IX = file, A = character.  Changes: A.
write_output:
        call write_byte
        ret nc
        jr disk_full

; Erases the unfinished files.
discard_output:
        call has_listing_file
        call nz,abandon_replacement
        call has_hex_file
        call nz,abandon_replacement
        ret
