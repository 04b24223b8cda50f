; The forms of a command: a file, a drive or a device before the equals sign, and the sources after it.

run_command:
        ld hl,command
        ld (scan_position),hl
        ld hl,free_memory
        ld (free_start),hl
        ld hl,0
        ld (destination_device),hl
        xor a
        ld (destination_is_open),a
        call next_token
        ld hl,(token_place)
        ld a,(home_place + PLACE_USER)  ; G is for sources only
        ld h,a
        ld (destination_place),hl
        ld a,(token_kind)
        cp TOKEN_DEVICE
        jp z,copy_to_device
        cp TOKEN_DRIVE
        jr z,copy_to_drive
        cp TOKEN_FILE
        jp nz,invalid_format
        ld a,(has_parameters)
        or a
        jp nz,invalid_format
        call token_has_wildcard
        jp z,invalid_format
        ld hl,token_fcb
        call name_destination
        call take_equals_sign
        jp nz,invalid_format
        call next_token
        cp TOKEN_DRIVE
        jr z,.from_drive
        cp TOKEN_FILE
        jr nz,.join
        ld hl,(scan_position)
        call skip_blanks
        jr nz,.join
        ld (scan_position),hl
        ld hl,token_fcb
        jr copy_named_file
.join:  call create_destination
        call copy_sources
        jp finish_destination
.from_drive:
        call check_other_place
        ld hl,destination_file
        jr copy_named_file

copy_to_drive:
        call take_equals_sign
        jp nz,invalid_format
        call next_token
        cp TOKEN_FILE
        jp nz,invalid_format
        call check_other_place
        call token_has_wildcard
        jp z,copy_matching_files
        ld hl,token_fcb
; Copies a file under its own name.  In: HL = FCB.
copy_keeping_name:
        call name_destination
; Copies the command's only source to the destination file.  In: HL = the source's FCB.
copy_named_file:
        call name_source
        ld hl,(equals_sign)
        ld (token_start),hl
        call create_destination
        call is_plain_copy
        jr z,.plain
        call open_source_file
        call copy_characters
        jp finish_destination
.plain: call copy_records
        jp replace_destination

copy_to_device:
        ld ix,(token_device)
        ld (destination_device),ix
        bit DEVICE_WRITES,(ix+DEVICE_FLAGS)
        jp z,cannot_write
        call take_equals_sign
        jp nz,invalid_device_format
        call clear_parameters
        call start_layout
        call share_memory
        bit DEVICE_IS_TAPE,(ix+DEVICE_FLAGS)
        jr nz,.tape
.sources:
        call next_token
        jr copy_sources
.tape:  call put_blank_tape
        call .sources
        call put_end_of_file
        jp put_blank_tape

; Copies the source that has just been read as a token, and those that follow it.
copy_sources:
        call copy_source
        call next_token
        cp TOKEN_END
        ret z
        cp ','
        jp nz,invalid_separator
        call next_token
        jr copy_sources

copy_source:
        ld a,(token_kind)
        cp TOKEN_DEVICE
        jr z,.device
        cp TOKEN_FILE
        jp nz,cannot_read
        call token_has_wildcard
        jp z,cannot_read
        ld hl,token_fcb
        call name_source
        call open_source_file
        jr .copy
.device:
        ld ix,(token_device)
        ld a,(ix+DEVICE_FLAGS)
        bit DEVICE_IS_MARK,a
        jp nz,call_device
        bit DEVICE_READS,a
        jp z,cannot_read
        call open_source_device
.copy:  call set_listing_parameters
        jp copy_characters

; Out: Z if the next token is an equals sign.
take_equals_sign:
        call next_token
        ld hl,(token_start)
        ld (equals_sign),hl
        cp '='
        ret

; A source that gives its name to the destination, or takes it, must be the only one and must lie elsewhere.
check_other_place:
        call take_end
        jp nz,invalid_format
        ld hl,(token_place)
        ld de,(destination_place)
        sbc hl,de
        ret nz
        jp invalid_format

; Out: Z if it has.
token_has_wildcard:
        ld de,token_fcb
        jp has_wildcard
