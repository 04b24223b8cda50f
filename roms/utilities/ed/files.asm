; The file being edited, and the commands that end an edit. It is not touched until the new text is whole on the disk.

BUFFER_RECORDS = 8

; Sets `final_name` and the source's name.
name_files:
        ld ix,source_file
        ld hl,source_buffer
        ld a,BUFFER_RECORDS
        call set_file_buffer
        ld hl,DEFAULT_FCB
        call set_file_name
        ld a,(SECOND_FCB + FCB_NAME)
        cp ' '
        jr z,.named
        ld (has_new_name),a
        ld hl,SECOND_FCB
.named: ld de,final_name
        ld bc,FCB_EX
        ldir
        ld a,(SECOND_FCB + FCB_DRIVE)
        or a
        jr nz,.drive
        ld a,(DEFAULT_FCB + FCB_DRIVE)
.drive: ld (final_name + FCB_DRIVE),a
        ld de,DEFAULT_FCB
        call .check
        ld de,final_name
.check: call has_wildcard
        jr z,.bad
        inc de
        ld a,(de)
        cp ' '
        ret nz
.bad:   call refuse
        db "BAD FILE NAME", 0

open_files:
        call open_source
        ld ix,output_file
        ld hl,final_name
        call set_file_name
        call open_file
        call nc,check_replaceable
        call name_backup
        call z,delete_file              ; as the disk may have no room for three versions
        ld a,(source_ended)
        or a
        ld hl,.new_file
        call nz,print_string
create_output:
        ld ix,output_file
        ld hl,final_name
        call set_file_name
        ld hl,output_buffer
        ld a,BUFFER_RECORDS
        call set_file_buffer
        ld a,(final_name + FCB_TYPE + 2)
        cp '$'
        ld a,'$'
        jr nz,.begin
        ld a,'#'
.begin: call begin_replacement
        ret nc
        jp disk_full
open_files.new_file:
        db CR, LF, "NEW FILE", CR, LF, 0

open_source:
        ld ix,source_file
        call open_file
        sbc a,a
        ld (source_ended),a
        ret

; In: IX = the open file that is to be replaced.
check_replaceable:
        call old_version
        ld a,(hl)
        call actual_drive
        ld b,a
        ld a,(ix+FCB_DRIVE)
        call actual_drive
        cp b
        jr z,.same_drive
        call refuse
        db "FILE EXISTS, ERASE IT", 0
.same_drive:
        bit 7,(ix+FCB_READ_ONLY)
        ret z
        call refuse
        db "** FILE IS READ/ONLY **", 0

; In: A = an FCB's drive.  Out: A = the drive that it means, from 1.  Changes nothing else.
actual_drive:
        or a
        ret nz
        ld a,F_CURRENT_DISK
        call system_call
        inc a
        ret

; Out: IX = the backup file; Z unless the file being made is itself of that type.
name_backup:
        ld ix,backup_file
        call old_version
        call set_file_name
        ld hl,backup_type
        ld de,backup_file + FCB_TYPE
        ld bc,TYPE_LENGTH << 8
.next:  ld a,(de)
        xor (hl)
        or c
        ld c,a
        ld a,(hl)
        ld (de),a
        inc de
        inc hl
        djnz .next
        ld a,c
        sub 1
        sbc a,a
        ret

; Out: HL = the FCB of the file that becomes the backup: the source, unless the new file has another name.
old_version:
        ld a,(has_new_name)
        or a
        ld hl,source_file
        ret z
        ld hl,final_name
        ret

has_new_name:
        db 0
backup_type:
        db "BAK"

; The old file becomes the backup; a new file gets an empty one.
save_file:
        call write_everything
        call erase_scrap
        ld ix,output_file
        call close_file
        jp c,disk_full
        call name_backup
        push af
        call old_version
        call set_file_name
        pop af
        jr z,.keep_old
        call delete_file
        jr .rename
.keep_old:
        ld hl,backup_type
        ld de,backup_file + FILE_FINAL_TYPE
        ld bc,TYPE_LENGTH
        ldir
        call rename_to_final_type
        jr nc,.rename
        call name_backup
        ld a,F_MAKE
        call file_call_from_start
        ld a,F_CLOSE
        call file_call
.rename:
        ld ix,output_file
        jp rename_to_final_type

end_editing:
        call save_file
        jp exit_success

save_and_restart:
        call save_file
        ld ix,source_file
        ld hl,final_name
        call set_file_name
        jp start_editing

return_to_original:
        call confirm
        ret nz
        ld ix,output_file
        call abandon_replacement
        call open_source
        call create_output
        jp restart_buffer

quit:   call confirm
        ret nz
        call discard_output
        jp exit_success

; Out: Z for yes.
confirm:
        call new_line
        ld a,(last_character)
        call print_char
        call print_inline
        db "-(Y/N)?", 0
        call read_key
        push af
        call new_line
        pop af
        cp 'Y'
        ret

discard_output:
        call erase_scrap
        ld ix,output_file
        jp abandon_replacement

disk_full:
        call discard_output
        call refuse
        db "DISK OR DIRECTORY FULL", 0

; Ends with the message that follows the call.
refuse: call new_line
        pop hl
        call print_string
        call new_line
        jp exit_failure
